'use client';

import { useQuery } from '@tanstack/react-query';
import { ChevronRight, Inbox } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import type { OwnDelegation } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { formatPercent } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { TopBar } from '@/components/ui/top-bar';
import { useTitle } from '@/components/ui/use-title';
import { StandingBadge } from '../standing-badge';
import { formatLimits } from '../words';

/** No socket room holds a person's list, so it is asked for again. */
const POLL_MS = 5000;

function Row({ delegation }: { delegation: OwnDelegation }): ReactNode {
  const { id, name, network, predicate, share, state, reason } = delegation;
  return (
    <Link
      href={`/delegations/${id}`}
      prefetch={false}
      className="flex items-center gap-5 px-4 py-3 hover:bg-hover"
    >
      <span className="min-w-0 flex-1">
        <span className="flex items-center gap-2">
          <span className="max-w-2/3 shrink-0 truncate font-semibold">{name}</span>
          <span className="truncate text-muted">in {network.name}</span>
          <StandingBadge state={state} />
        </span>
        <code className="block truncate font-mono text-xs leading-5 text-muted">{predicate}</code>
        {reason && <span className="block truncate text-sm text-warn">{reason}</span>}
      </span>
      {state !== 'void' && (
        <span className="text-right text-sm figures">
          <span className="block font-medium">{formatPercent(share)} share</span>
          <span className="text-muted">{formatLimits(delegation)}</span>
        </span>
      )}
      <ChevronRight aria-hidden size={15} className="text-wire" />
    </Link>
  );
}

function OwnList(): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: ['delegations'],
    queryFn: delegationApi.own,
    refetchInterval: POLL_MS,
  });
  const page = usePage(data ?? [], 10);
  if (error) return <Failed title="Your delegations did not load" error={error} retry={refetch} />;
  if (!data) return <Loading>Loading your delegations</Loading>;
  if (page.total === 0) {
    return (
      <div className="py-10">
        <Empty icon={Inbox} title="Nothing is delegated to you yet">
          When someone hands you part of a network, it appears here.
        </Empty>
      </div>
    );
  }
  return (
    <>
      <ul aria-label="Delegations" className="-mb-px *:border-b">
        {page.items.map((delegation) => (
          <li key={delegation.id}>
            <Row delegation={delegation} />
          </li>
        ))}
      </ul>
      <Pager page={page} of="delegations" />
    </>
  );
}

export function TenantHome(): ReactNode {
  useTitle('Your delegations');
  return (
    <>
      <TopBar />
      <main className="mx-auto max-w-4xl px-6 pt-14 pb-16">
        <h1 className="text-xl font-semibold tracking-tight">Your delegations</h1>
        <p className="mt-2 text-lg text-muted">
          Each is a part of a network’s policy. Refine it, divide its bandwidth, or hand some of it
          on.
        </p>
        <div className="mt-8 overflow-hidden rounded-lg border bg-panel">
          <OwnList />
        </div>
      </main>
    </>
  );
}
