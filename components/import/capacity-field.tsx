import { useState, type ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import { DEFAULT_CAPACITY_BPS } from '@/lib/topology/complete';
import { Field, Input } from '@/components/ui/fields';
import { parseTypedRate } from '@/components/ui/format';

export interface Capacity {
  text: string;
  setText: (text: string) => void;
  /** Absent when the field is empty or wrong. */
  bps?: number;
  isWrong: boolean;
}

export function useCapacity(): Capacity {
  const [text, setText] = useState('');
  const bps = parseTypedRate(text) || undefined;
  return { text, setText, bps, isWrong: text.trim() !== '' && !bps };
}

export function CapacityField(props: { label: string; capacity: Capacity }): ReactNode {
  const { text, setText, isWrong } = props.capacity;
  return (
    <Field label={props.label}>
      <Input
        value={text}
        placeholder={formatRate(DEFAULT_CAPACITY_BPS)}
        aria-invalid={isWrong}
        onChange={(event) => setText(event.target.value)}
      />
      {isWrong && <span className="text-xs text-bad">Write a rate, such as 100 Mbps.</span>}
    </Field>
  );
}
