import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Agent, Mismatch, NewAgent, Preflight } from '@/lib/api/agents';
import { fetchAll } from '@/components/client/pages';
import { networkKey } from '@/components/client/queries';
import { request } from '@/components/client/request';

const at = (networkId: string): string => `networks/${encodeURIComponent(networkId)}/agents`;

/** Under the network's key, so that each change to the network fetches them again. */
export const agentsKey = (networkId: string): string[] => [...networkKey(networkId), 'agents'];

export const makeToken = (networkId: string, nodes: string[]): Promise<NewAgent> =>
  request('POST', at(networkId), { nodes });

export const revokeAgent = (networkId: string, agentId: string): Promise<void> =>
  request('DELETE', `${at(networkId)}/${agentId}`);

export function useAgents(networkId: string): UseQueryResult<Agent[]> {
  return useQuery({
    queryKey: agentsKey(networkId),
    queryFn: () => fetchAll<Agent>(at(networkId), 'agents'),
    // Nothing announces that a token has expired.
    refetchInterval: 15_000,
  });
}

/** With no compilation, the agents are compared with the topology alone. */
export function usePreflight(
  networkId: string,
  compilationId?: string,
  enabled = true,
): UseQueryResult<Mismatch[]> {
  const path = `${at(networkId)}/preflight${compilationId ? `?compilationId=${compilationId}` : ''}`;
  return useQuery({
    queryKey: [...agentsKey(networkId), 'preflight', compilationId],
    queryFn: async () => (await request<Preflight>('GET', path)).diagnostics,
    enabled,
    placeholderData: keepPreviousData,
  });
}
