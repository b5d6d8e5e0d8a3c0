'use client';

import { Ban, SearchX } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import type { DelegationView } from '@/lib/api/delegations';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { useCaller } from '@/components/account/caller';
import { PageMessage } from '@/components/ui/page-message';
import { ConnectionLost, Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { TopBar } from '@/components/ui/top-bar';
import { useTitle } from '@/components/ui/use-title';
import { PolicyText } from '@/components/workbench/editor/policy-text';
import { useSelection } from '@/components/workbench/use-selection';
import { ViewSwitch } from '@/components/workbench/view-switch';
import { SharingView } from '../sharing-view';
import { StandingBadge } from '../standing-badge';
import type { Subtree } from '../subtree';
import { ForceStatus } from './force-status';
import { NetworkOff } from './network-off';
import { OwnPaths } from './own-paths';
import { RefinementPane } from './refinement-pane';
import { TenantDrawer } from './tenant-drawer';
import { delegationKey, useDelegation } from './use-delegation';

function subtreeOf(view: DelegationView): Subtree {
  return {
    ...view,
    top: { networkId: view.network.id, delegationId: view.id },
    summary: view,
    may: { change: view.may.refine, lend: view.may.lend },
    queryKey: delegationKey(view.id),
  };
}

function Void({ view: { reason, refinement } }: { view: DelegationView }): ReactNode {
  return (
    <div className="grid min-h-0 flex-1 auto-cols-fr grid-flow-col grid-rows-1">
      <Empty icon={Ban} title="This delegation is void">
        <p className="wrap-anywhere whitespace-pre-line first-letter:uppercase">{reason}</p>
        <p className="mt-2">Only the parent can mend it.</p>
      </Empty>
      {refinement.text !== null && (
        <section aria-label="Kept policy" className="flex flex-col border-l bg-panel">
          <PaneBar>
            <h2 className="text-sm font-medium">The last accepted policy is kept</h2>
          </PaneBar>
          <PolicyText label="Policy" text={refinement.text} />
        </section>
      )}
    </div>
  );
}

function Body({ view, fetchedAt }: { view: DelegationView; fetchedAt: number }): ReactNode {
  const selection = useSelection();
  const { projection, statements, live } = view;
  if (projection === null) return <Void view={view} />;
  if (selection.view === 'sharing')
    return <SharingView subtree={subtreeOf(view)} idle={live.state === 'off' && <NetworkOff />} />;
  const selected = statements.find(({ name }) => name === selection.statement) ?? statements.at(0);
  return (
    <>
      <div className="grid min-h-0 flex-1 grid-cols-[minmax(0,9fr)_minmax(0,5fr)] grid-rows-1">
        <RefinementPane view={view} projection={projection} selected={selected} />
        <OwnPaths view={view} fetchedAt={fetchedAt} selected={selected} />
      </div>
      <TenantDrawer view={view} selected={selected?.name} />
    </>
  );
}

function Crumbs({ view: { id, name, network } }: { view: DelegationView }): ReactNode {
  const caller = useCaller();
  const seesNetwork = caller && mayReadNetworks(caller);
  const slash = (
    <span aria-hidden className="text-wire">
      /
    </span>
  );
  return (
    <>
      {slash}
      <Link
        href={seesNetwork ? `/networks/${network.id}?view=tenants&tenant=${id}` : '/delegations'}
        prefetch={false}
        className="truncate text-muted hover:text-ink"
      >
        {network.name}
      </Link>
      {slash}
      <h1 className="truncate font-medium">{name}</h1>
    </>
  );
}

export function DelegationPage({ id }: { id: string }): ReactNode {
  const { query, isLost, isGone } = useDelegation(id);
  const { data: view, dataUpdatedAt, error, refetch } = query;
  useTitle(view?.name);

  if (isGone) {
    const home = (
      <Link href="/delegations" className="font-medium text-accent hover:underline">
        Go to your delegations
      </Link>
    );
    return (
      <PageMessage>
        <Empty icon={SearchX} title="You have no such delegation" action={home}>
          It may have been removed, or given to someone else.
        </Empty>
      </PageMessage>
    );
  }
  if (!view) {
    return (
      <PageMessage>
        {error ? (
          <Failed title="The delegation did not load" error={error} retry={refetch} />
        ) : (
          <Loading>Loading the delegation</Loading>
        )}
      </PageMessage>
    );
  }
  return (
    <div className="flex h-dvh min-h-150 min-w-5xl flex-col">
      <TopBar>
        <Crumbs view={view} />
        <StandingBadge state={view.state} />
        {view.state !== 'void' && <ViewSwitch views={{ sharing: 'Sharing' }} />}
        <span className="flex-1" />
        <ForceStatus view={view} />
      </TopBar>
      {isLost && <ConnectionLost />}
      {view.state === 'fallen-back' && (
        <Notice severity="warning" className="border-b">
          This policy no longer holds after a change above it, so the projection is in force. The
          text is kept: mend it and submit it again.
          <p className="text-muted">{view.reason?.split('\n')[0]}</p>
        </Notice>
      )}
      {view.live.state === 'failed' && (
        <Notice severity="error" className="border-b">
          The last change was accepted but could not be deployed, so what ran before still does. The
          network’s operators can see why.
        </Notice>
      )}
      <main className="flex min-h-0 flex-1 flex-col">
        <Body view={view} fetchedAt={dataUpdatedAt} />
      </main>
    </div>
  );
}
