'use client';

import Link from 'next/link';
import type { ReactNode } from 'react';
import type { LinkPurpose } from '@/lib/api/accounts';
import { MAX_NAME_LENGTH } from '@/lib/api/types';
import { accountApi } from '@/components/client/account-api';
import { Field, Input } from '@/components/ui/fields';
import { CardPage } from './card-page';
import { EmailField, Form, NewPasswordField } from './form';
import { ROLE_RIGHTS } from './roles';

function wordsFor(purpose: LinkPurpose): { title: string; description: string; action: string } {
  if (purpose.kind === 'reset') {
    const description = 'This signs you out everywhere else.';
    return { title: 'Choose a new password', description, action: 'Set the password' };
  }
  const action = 'Create the account';
  if (purpose.kind === 'invitation') {
    return { title: 'You are invited to Merlin', description: ROLE_RIGHTS[purpose.role], action };
  }
  const description = 'Make the first administrator, who can invite everyone else.';
  return { title: 'Welcome to Merlin', description, action };
}

export function JoinPage({ token, purpose }: { token: string; purpose: LinkPurpose }): ReactNode {
  const { title, description, action } = wordsFor(purpose);
  async function join(fields: object): Promise<void> {
    await accountApi.join({ ...fields, token });
    location.replace('/');
  }
  return (
    <CardPage title={title} description={description}>
      <Form action={action} onSubmit={join}>
        {purpose.kind !== 'reset' && (
          <Field label="Name">
            <Input required name="name" autoComplete="name" maxLength={MAX_NAME_LENGTH} />
          </Field>
        )}
        <EmailField known={purpose.kind === 'first' ? undefined : purpose.email} />
        <NewPasswordField />
      </Form>
    </CardPage>
  );
}

export function SpentLinkPage(): ReactNode {
  return (
    <CardPage
      title="This link no longer works"
      description="It has been used, or has expired. Ask an administrator for a new one."
      footnote={
        <Link href="/sign-in" prefetch={false} className="font-medium text-accent hover:underline">
          Go to sign-in
        </Link>
      }
    />
  );
}
