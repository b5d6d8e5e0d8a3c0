import { useId, type ReactNode } from 'react';
import { Field, Input, Select } from './fields';

/** With more names than this, one is typed and not picked from a list. */
const MAX_LISTED = 200;

export interface NameChoiceProps {
  label: string;
  names: string[];
  /** What the empty value means, if it may be chosen. */
  none?: string;
  value: string;
  onChange: (event: { target: { value: string } }) => void;
}

export function NameChoice({ label, names, none, ...control }: NameChoiceProps): ReactNode {
  const listId = useId();
  const isLong = names.length > MAX_LISTED;
  const options = names
    .filter((name) => !isLong || name.includes(control.value))
    .slice(0, MAX_LISTED)
    .map((name) => (
      <option key={name} value={name}>
        {name}
      </option>
    ));
  return (
    <Field label={label}>
      {isLong ? (
        <Input list={listId} placeholder={none} {...control} />
      ) : (
        <Select {...control}>
          {none && <option value="">{none}</option>}
          {options}
        </Select>
      )}
      {isLong && <datalist id={listId}>{options}</datalist>}
    </Field>
  );
}
