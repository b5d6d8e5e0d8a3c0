import type { ReactNode } from 'react';
import { MAX_NAME_LENGTH } from '@/lib/api/types';
import { Field, Input } from '@/components/ui/fields';

interface NameFieldProps {
  name: string;
  onChange: (name: string) => void;
}

export function NameField({ name, onChange }: NameFieldProps): ReactNode {
  return (
    <Field label="Name">
      <Input
        value={name}
        maxLength={MAX_NAME_LENGTH}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}
