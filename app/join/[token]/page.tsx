import type { ReactNode } from 'react';
import { readLink } from '@/lib/store/account-links';
import { JoinPage, SpentLinkPage } from '@/components/account/join-page';

export const dynamic = 'force-dynamic';

/** Opening a link does not spend it, so a chat program's preview does no harm. */
export default async function Page(props: {
  params: Promise<{ token: string }>;
}): Promise<ReactNode> {
  const { token } = await props.params;
  const purpose = await readLink(token);
  return purpose ? <JoinPage token={token} purpose={purpose} /> : <SpentLinkPage />;
}
