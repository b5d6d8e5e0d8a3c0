'use client';

import type { ReactNode } from 'react';
import { accountApi } from '@/components/client/account-api';
import { CardPage } from './card-page';
import { EmailField, Form, PasswordField } from './form';

export function SignInPage({ next }: { next: string }): ReactNode {
  async function signIn(fields: object): Promise<void> {
    await accountApi.signIn(fields);
    // A whole load, so that nothing fetched for an earlier user is kept.
    location.replace(next);
  }
  const footnote = (
    <>
      For an account or a new password, ask an administrator. One who is locked out can run{' '}
      <code className="font-mono whitespace-nowrap">merlin reset-password</code> on the server.
    </>
  );
  return (
    <CardPage title="Sign in" description="Use your account on this server." footnote={footnote}>
      <Form action="Sign in" onSubmit={signIn}>
        <EmailField />
        <PasswordField />
      </Form>
    </CardPage>
  );
}

export function NoAccountsPage(): ReactNode {
  return (
    <CardPage
      title="There are no accounts yet"
      description="When Merlin started, it printed a link in its terminal. Open that link to make the first administrator."
      footnote="If the link is lost, start Merlin again and it prints another."
    />
  );
}
