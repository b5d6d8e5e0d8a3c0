import { useId, useState, type ComponentProps, type ReactNode } from 'react';
import { Field, Input } from '@/components/ui/fields';

interface CommitFieldProps extends Pick<ComponentProps<'input'>, 'placeholder' | 'ref'> {
  label: string;
  /** Undefined when the selected parts differ. */
  value: string | undefined;
  /** Applies the trimmed text, or says why it cannot. */
  onCommit: (text: string) => string | void;
}

/** A field whose text counts on Enter or when it is left. Escape takes the text back. */
export function CommitField({ label, value, onCommit, ...input }: CommitFieldProps): ReactNode {
  const [typed, setTyped] = useState<{ over?: string; text: string; fault?: string }>();
  // What was typed over a value must not replace another, which an undo or a colleague put there.
  const edit = typed?.over === value ? typed : undefined;
  const faultId = useId();

  function commit(): boolean {
    const fault = edit && edit.text !== value ? onCommit(edit.text.trim()) : undefined;
    setTyped(fault ? { ...edit!, fault } : undefined);
    return !fault;
  }

  return (
    <div className="grid min-w-0 content-start gap-1">
      <Field label={label}>
        <Input
          {...input}
          {...(value === undefined && { placeholder: 'Mixed' })}
          value={edit?.text ?? value ?? ''}
          aria-invalid={edit?.fault !== undefined}
          aria-describedby={edit?.fault && faultId}
          onChange={({ target }) => setTyped({ over: value, text: target.value })}
          onBlur={commit}
          onKeyDown={({ key, currentTarget, nativeEvent }) => {
            if (nativeEvent.isComposing || (key !== 'Enter' && key !== 'Escape')) return;
            if (key === 'Escape') setTyped(undefined);
            // The focus goes once the text is dealt with, so that the shortcuts work again.
            if (key === 'Escape' || commit()) queueMicrotask(() => currentTarget.blur());
          }}
        />
      </Field>
      {edit?.fault && (
        <p id={faultId} role="alert" className="text-xs wrap-anywhere whitespace-pre-line text-bad">
          {edit.fault}
        </p>
      )}
    </div>
  );
}

/** The value that all have, if there is one. */
export function common<T>(values: T[]): T | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}
