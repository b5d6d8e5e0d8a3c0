import type { QueryClient } from '@tanstack/react-query';
import type { DelegationSample } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { mergeSamples } from '@/components/workbench/live/samples';
import { pushSample, usePushed, type Pushed } from '../charts/use-pushed';

export const ownSamplesKey = (id: string): string[] => ['own-samples', id];

export function addOwnSample(client: QueryClient, id: string, sample: DelegationSample): void {
  pushSample(client, ownSamplesKey(id), mergeSamples, sample);
}

export function useOwnSamples(id: string): Pushed<DelegationSample> {
  return usePushed<DelegationSample>(ownSamplesKey(id), mergeSamples, () =>
    delegationApi.samples(id),
  );
}
