import { useState, type ReactNode } from 'react';
import { MAX_PAYLOAD_BYTES } from '@/lib/api/types';
import { formatCount } from '@/lib/common/words';
import type { NewFlow } from '@/components/client/api';
import { Button } from '@/components/ui/button';
import { Field, Input, Select } from '@/components/ui/fields';
import { parseTypedRate } from '@/components/ui/format';
import { NameChoice, type NameChoiceProps } from '@/components/ui/name-choice';
import { Notice } from '@/components/ui/states';
import type { FlowEnds } from './example-flow';

/** TCP finds its own rate, and UDP must be given one. */
const UDP_RATE = '10 Mbps';

interface FlowFormProps {
  hosts: string[];
  initial?: FlowEnds;
  busy: boolean;
  onStart: (flow: NewFlow) => void;
}

export function FlowForm({ hosts, initial, busy, onStart }: FlowFormProps): ReactNode {
  const [form, setForm] = useState({
    src: initial?.src ?? hosts[0],
    dst: initial?.dst ?? hosts[hosts.length - 1],
    protocol: (initial?.protocol ?? 'tcp') as string,
    port: `${initial?.port ?? 80}`,
    rate: '',
    payload: '',
  });
  const [mistake, setMistake] = useState<string>();
  const bind = (key: keyof typeof form): Pick<NameChoiceProps, 'value' | 'onChange'> => ({
    value: form[key],
    onChange: ({ target }) => {
      setForm({ ...form, [key]: target.value });
      setMistake(undefined);
    },
  });

  function submit(): void {
    const { src, dst } = form;
    const protocol = form.protocol as NewFlow['protocol'];
    const port = Number(form.port);
    const rate = form.rate.trim() || (protocol === 'udp' ? UDP_RATE : '');
    const rateBps = parseTypedRate(rate);
    if (src === dst) setMistake('Choose two different hosts.');
    else if (!Number.isInteger(port) || port < 1 || port > 65535)
      setMistake('A port is a number from 1 to 65535.');
    else if (rate && !rateBps) setMistake('Give a rate with its unit, such as 10 Mbps.');
    else if (new TextEncoder().encode(form.payload).length > MAX_PAYLOAD_BYTES)
      setMistake(`A payload has at most ${formatCount(MAX_PAYLOAD_BYTES)} bytes.`);
    else onStart({ src, dst, protocol, port, rateBps, payload: form.payload || undefined });
  }

  return (
    <form
      aria-label="New flow"
      className="grid gap-2 border-t p-3 pt-2"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <div className="grid grid-cols-[1fr_1fr_4.5rem_4.5rem] items-end gap-2">
        <NameChoice label="From" names={hosts} {...bind('src')} />
        <NameChoice label="To" names={hosts} {...bind('dst')} />
        <Field label="Protocol">
          <Select {...bind('protocol')}>
            <option value="tcp">TCP</option>
            <option value="udp">UDP</option>
          </Select>
        </Field>
        <Field label="Port">
          <Input inputMode="numeric" {...bind('port')} />
        </Field>
        <Field label="Rate">
          <Input placeholder={form.protocol === 'tcp' ? 'No limit' : UDP_RATE} {...bind('rate')} />
        </Field>
        <div className="col-span-2">
          <Field label="Payload">
            <Input placeholder="Optional text" {...bind('payload')} />
          </Field>
        </div>
        <Button type="submit" busy={busy}>
          Start
        </Button>
      </div>
      {mistake && (
        <Notice severity="error" className="rounded-md">
          {mistake}
        </Notice>
      )}
    </form>
  );
}
