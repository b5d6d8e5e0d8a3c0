import type { ReactNode } from 'react';
import type { Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { Notice } from '@/components/ui/states';

export function NodesBehind({ network: { id, live, devices } }: { network: Network }): ReactNode {
  const mayChange = useMayChangeNetworks();
  const page = usePage(devices.behind, 5);
  const forget = useAction(networkKey(id), () => deployApi.forgetBehind(id));
  if (page.total === 0) return null;
  const action = mayChange && !live && (
    <Button
      title="For nodes whose agents are gone for good. Merlin stops trying, and any rules stay on them."
      busy={forget.isPending}
      onClick={() => forget.mutate()}
    >
      Forget them
    </Button>
  );
  return (
    <Notice severity="warning" className="border-b" action={action}>
      <b className="font-medium">{plural(page.total, 'node')} left behind.</b> Each is{' '}
      {live ? 'set' : 'cleared'} as soon as it answers.
      <ul aria-label="Nodes left behind">
        {page.items.map(({ node, message }) => (
          <li key={node}>
            {node} <span className="text-muted">· {message}</span>
          </li>
        ))}
      </ul>
      <Pager page={page} of="nodes" />
      {forget.error && <p role="alert">{forget.error.message}</p>}
    </Notice>
  );
}
