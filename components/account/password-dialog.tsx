import { useState, type ReactNode } from 'react';
import { accountApi } from '@/components/client/account-api';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { EmailField, Form, NewPasswordField, PasswordField } from './form';

export function PasswordDialog(props: { email: string; onClose: () => void }): ReactNode {
  const { email, onClose } = props;
  const [isDone, setDone] = useState(false);
  async function change({ currentPassword, newPassword }: Record<string, string>): Promise<void> {
    await accountApi.changePassword({ currentPassword, newPassword });
    setDone(true);
  }
  return (
    <Dialog
      title={isDone ? 'Your password is changed' : 'Change your password'}
      description="A change signs you out everywhere else. Your API keys go on working."
      onClose={onClose}
    >
      {isDone ? (
        <DialogActions>
          <Button autoFocus onClick={onClose}>
            Done
          </Button>
        </DialogActions>
      ) : (
        <Form action="Change it" onSubmit={change} onCancel={onClose}>
          <EmailField known={email} />
          <PasswordField label="Current password" name="currentPassword" />
          <NewPasswordField label="New password" name="newPassword" />
        </Form>
      )}
    </Dialog>
  );
}
