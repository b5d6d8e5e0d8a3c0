import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { identify } from '@/lib/auth/identify';
import { returnPath } from '@/lib/auth/return-path';
import { hasPeople } from '@/lib/store/accounts';
import { NoAccountsPage, SignInPage } from '@/components/account/sign-in-page';

export const metadata = { title: 'Sign in · Merlin' };

export default async function Page(props: {
  searchParams: Promise<{ next?: string | string[] }>;
}): Promise<ReactNode> {
  const next = returnPath((await props.searchParams).next);
  if (await identify(await headers())) redirect(next);
  return (await hasPeople()) ? <SignInPage next={next} /> : <NoAccountsPage />;
}
