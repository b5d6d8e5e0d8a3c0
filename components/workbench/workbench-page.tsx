'use client';

import { useEffect, type ReactNode } from 'react';
import type { Example, Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { useExamples, useNetwork } from '@/components/client/queries';
import { hasStatus } from '@/components/client/request';
import { Missing, PageMessage } from '@/components/ui/page-message';
import { Failed, Loading } from '@/components/ui/states';
import { useTitle } from '@/components/ui/use-title';
import { ExampleGuide } from './launch/example-guide';
import { LaunchScreen } from './launch/launch-screen';
import { mayLaunch } from './launch/readiness';
import { select, useSelection } from './use-selection';
import { Workbench } from './workbench';

function OpenNetwork({ network, example }: { network: Network; example?: Example }): ReactNode {
  const mayChange = useMayChangeNetworks();
  const isAsked = useSelection().launch !== undefined;
  const isLaunching = isAsked && example !== undefined && mayChange && mayLaunch(network);
  useEffect(() => {
    if (isAsked && !isLaunching) select({ launch: undefined });
  }, [isAsked, isLaunching]);

  if (isLaunching) return <LaunchScreen networkId={network.id} example={example} />;
  return (
    <div className="flex h-dvh min-h-150 min-w-5xl flex-col *:first:min-h-0 *:first:flex-1">
      <Workbench network={network} example={example} />
      {example && <ExampleGuide network={network} example={example} />}
    </div>
  );
}

export function WorkbenchPage({ id }: { id: string }): ReactNode {
  const { data: network, error, refetch } = useNetwork(id);
  const examples = useExamples();
  useTitle(network?.name);

  if (hasStatus(error, 404)) {
    return <Missing title="There is no such network">It may have been deleted.</Missing>;
  }
  if (hasStatus(error, 403)) {
    return <Missing title="You may no longer see this network">Your role has changed.</Missing>;
  }
  // The first compilation of an example takes its objective, so that must be known by then.
  if (network && (!network.exampleId || examples.isFetched)) {
    const example = examples.data?.find((each) => each.id === network.exampleId);
    return <OpenNetwork key={network.id} network={network} example={example} />;
  }
  return (
    <PageMessage>
      {error ? (
        <Failed title="The network did not load" error={error} retry={refetch} />
      ) : (
        <Loading>Loading the network</Loading>
      )}
    </PageMessage>
  );
}
