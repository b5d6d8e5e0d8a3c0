import { headers } from 'next/headers';
import { notFound, redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import type { Caller, Ids, Rule } from '@/lib/api/accounts';
import { ApiFailure } from '@/lib/api/failure';
import { pathIds } from '@/lib/api/schemas';
import { authorize } from '@/lib/auth/authorize';
import { identify } from '@/lib/auth/identify';
import { PATH_HEADER, signInPath } from '@/lib/auth/return-path';
import { SignedIn } from '@/components/account/signed-in';

type Page = (props: { params: Promise<Ids> }) => Promise<ReactNode>;

/** A page for those who pass the rule. A stranger signs in first; for others it does not exist. */
export function guard(rule: Rule, render: (ids: Ids, caller: Caller) => ReactNode): Page {
  return async function GuardedPage({ params }) {
    const request = await headers();
    const caller = await identify(request);
    if (!caller) redirect(signInPath(request.get(PATH_HEADER)));
    const ids = pathIds.safeParse(await params).data;
    if (!ids) notFound();
    await authorize(caller, rule, ids).catch((error) => {
      if (error instanceof ApiFailure) notFound();
      throw error;
    });
    return <SignedIn caller={caller}>{render(ids, caller)}</SignedIn>;
  };
}
