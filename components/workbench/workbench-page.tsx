'use client';

import type { ReactNode } from 'react';
import { useExamples, useNetwork } from '@/components/client/queries';
import { hasStatus } from '@/components/client/request';
import { Missing, PageMessage } from '@/components/ui/page-message';
import { Failed, Loading } from '@/components/ui/states';
import { useTitle } from '@/components/ui/use-title';
import { Workbench } from './workbench';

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
    return <Workbench network={network} example={example} />;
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
