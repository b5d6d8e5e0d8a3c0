import { useId, type ReactNode } from 'react';

interface SegmentedProps<T extends string> {
  label: string;
  choices: readonly (readonly [value: T, name: string])[];
  value: T | undefined;
  onChange: (value: T) => void;
}

/** A choice among a few, with all of them on show. */
export function Segmented<T extends string>(props: SegmentedProps<T>): ReactNode {
  const { label, choices, value, onChange } = props;
  const group = useId();
  return (
    <div
      role="radiogroup"
      aria-label={label}
      className="flex h-7 shrink-0 rounded-md bg-hover p-0.5"
    >
      {choices.map(([choice, name]) => (
        <label
          key={choice}
          className="relative flex items-center rounded px-2.5 text-sm font-medium whitespace-nowrap text-muted outline-accent has-checked:bg-panel has-checked:text-ink has-checked:ring has-checked:ring-line has-focus-visible:outline-2"
        >
          <input
            type="radio"
            name={group}
            checked={value === choice}
            onChange={() => onChange(choice)}
            className="absolute inset-0 cursor-pointer appearance-none outline-none"
          />
          {name}
        </label>
      ))}
    </div>
  );
}
