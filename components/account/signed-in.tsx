'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect, type ReactNode } from 'react';
import type { Caller } from '@/lib/api/accounts';
import { accountApi, CALLER_KEY } from '@/components/client/account-api';
import { setSessionState, useSessionState } from '@/components/client/session';
import { Dialog } from '@/components/ui/dialog';
import { CallerContext } from './caller';
import { EmailField, Form, PasswordField } from './form';

function SignInAgain({ email }: Caller): ReactNode {
  const client = useQueryClient();
  const decline = (): void => setSessionState('ended');
  async function signIn(fields: object): Promise<void> {
    await accountApi.signIn(fields);
    setSessionState('active');
    void client.invalidateQueries();
  }
  return (
    <Dialog
      title="Your session has ended"
      description="Sign in again to carry on. What you have typed is still here."
      onClose={decline}
    >
      <Form action="Sign in" onSubmit={signIn} onCancel={decline}>
        <EmailField known={email} />
        <PasswordField />
      </Form>
    </Dialog>
  );
}

/** Tells a page who is using it, and keeps it on show if their session ends. */
export function SignedIn(props: { caller: Caller; children: ReactNode }): ReactNode {
  const { data: caller } = useQuery({
    queryKey: CALLER_KEY,
    queryFn: accountApi.caller,
    initialData: props.caller,
    refetchOnMount: false,
  });
  // Someone else has signed in, in another tab.
  const isAnother = caller.id !== props.caller.id;
  useEffect(() => void (isAnother && location.reload()), [isAnother]);
  return (
    <CallerContext value={caller}>
      {props.children}
      {useSessionState() === 'asking' && <SignInAgain {...caller} />}
    </CallerContext>
  );
}
