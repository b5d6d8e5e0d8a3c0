import { useMutation } from '@tanstack/react-query';
import { useSyncExternalStore, type FormEvent, type ReactNode } from 'react';
import { MAX_EMAIL_LENGTH, MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '@/lib/api/accounts';
import { Button } from '@/components/ui/button';
import { DialogActions } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/fields';
import { Notice } from '@/components/ui/states';

interface FormProps {
  /** What its button says. */
  action: string;
  isDangerous?: boolean;
  /** Gets the fields by their names. The form shows what it throws. */
  onSubmit: (fields: Record<string, string>) => Promise<unknown>;
  onCancel?: () => void;
  children?: ReactNode;
}

/** The body of a dialog or a card. */
export function Form({ action, isDangerous, onSubmit, onCancel, children }: FormProps): ReactNode {
  const { mutate, error, isPending } = useMutation({ mutationFn: onSubmit, gcTime: 0 });
  // Until the page's script runs, the browser would send the form itself, password in the URL.
  const isHydrated = useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );
  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    mutate(Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>);
  }
  return (
    <form onSubmit={submit}>
      {children && <div className="grid gap-3 px-5 pb-5">{children}</div>}
      {error && (
        <Notice severity="error" className="px-5">
          {error.message}
        </Notice>
      )}
      <DialogActions>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button
          type="submit"
          look={isDangerous ? 'danger' : 'primary'}
          busy={isPending}
          disabled={!isHydrated}
        >
          {action}
        </Button>
      </DialogActions>
    </form>
  );
}

/** With `known`, it cannot be edited, and tells a password manager whose password follows. */
export function EmailField({ known }: { known?: string }): ReactNode {
  return (
    <Field label="Email">
      <Input
        required
        name="email"
        type="email"
        autoComplete="username"
        maxLength={MAX_EMAIL_LENGTH}
        defaultValue={known}
        readOnly={known !== undefined}
        tabIndex={known === undefined ? undefined : -1}
      />
    </Field>
  );
}

type PasswordProps = { label?: string; name?: string };

export function PasswordField({ label = 'Password', name = 'password' }: PasswordProps): ReactNode {
  return (
    <Field label={label}>
      <Input required name={name} type="password" autoComplete="current-password" />
    </Field>
  );
}

export function NewPasswordField({
  label = 'Password',
  name = 'password',
}: PasswordProps): ReactNode {
  return (
    <Field label={`${label}, of ${MIN_PASSWORD_LENGTH} characters or more`}>
      <Input
        required
        name={name}
        type="password"
        autoComplete="new-password"
        minLength={MIN_PASSWORD_LENGTH}
        maxLength={MAX_PASSWORD_LENGTH}
      />
    </Field>
  );
}
