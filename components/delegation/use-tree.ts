import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { DelegationTree } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { networkKey } from '@/components/client/queries';

/** Under the network's key, so that each change to the network fetches it again. */
export const treeKey = (networkId: string): string[] => [...networkKey(networkId), 'delegations'];

export function useTree(networkId: string): UseQueryResult<DelegationTree> {
  return useQuery({ queryKey: treeKey(networkId), queryFn: () => delegationApi.tree(networkId) });
}
