import {
  useMutation,
  useQuery,
  useQueryClient,
  type QueryClient,
  type QueryKey,
  type UseMutationResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { Capabilities, Example, Network, NetworkSummary } from '@/lib/api/types';
import { api } from './api';

export const NETWORKS_KEY = ['networks'];

export function networkKey(id: string): string[] {
  return ['network', id];
}

export function useCapabilities(): UseQueryResult<Capabilities> {
  return useQuery({ queryKey: ['capabilities'], queryFn: api.capabilities });
}

export function useExamples(): UseQueryResult<Example[]> {
  return useQuery({
    queryKey: ['examples'],
    queryFn: async () => (await api.examples()).examples,
    staleTime: Infinity,
  });
}

export const NETWORKS_QUERY = {
  queryKey: NETWORKS_KEY,
  queryFn: api.networks,
};

export function useNetworks(): UseQueryResult<NetworkSummary[]> {
  return useQuery(NETWORKS_QUERY);
}

let justMade: Network | undefined;

/** Lets the page that opens next start from a network that was just made, with no fetch first. */
export function handOver(network: Network): void {
  justMade = network;
}

export function useNetwork(id: string): UseQueryResult<Network> {
  // Kept for as long as the page, since a query that is collected before it mounts is made again.
  const [made] = useState(justMade);
  useEffect(() => void (justMade = undefined), []);
  return useQuery({
    queryKey: networkKey(id),
    queryFn: () => api.network(id),
    initialData: made?.id === id ? made : undefined,
    // Its feed fetches it again as soon as it is watched.
    refetchOnMount: false,
    // The editor starts from this text, so it must never be a copy left from an earlier visit.
    gcTime: 0,
  });
}

/** Invalidating does not restart a query's first fetch, which may have been answered before the change. */
export async function refresh(client: QueryClient, queryKey: QueryKey): Promise<void> {
  const loading = client
    .getQueryCache()
    .findAll({ queryKey, fetchStatus: 'fetching', predicate: ({ state }) => !state.data });
  const refetchLoaded = loading.map(async (query) => {
    await query.promise?.catch(() => {});
    await client.invalidateQueries({ queryKey: query.queryKey, exact: true });
  });
  await Promise.all([client.invalidateQueries({ queryKey }), ...refetchLoaded]);
}

export type Action<Input = void> = UseMutationResult<unknown, Error, Input>;

/** A write that stays pending until what it changed has been fetched again. */
export function useAction<Input = void>(
  changes: string[],
  write: (input: Input) => Promise<unknown>,
): Action<Input> {
  const client = useQueryClient();
  return useMutation({
    mutationFn: write,
    onSettled: () => client.invalidateQueries({ queryKey: changes }),
  });
}

/** Under the network's key, so that each change to the network fetches it again. */
export function deploymentKey(networkId: string, deploymentId: string): string[] {
  return [...networkKey(networkId), 'deployment', deploymentId];
}
