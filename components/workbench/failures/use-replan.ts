import { skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Replan } from '@/lib/api/deployments';
import type { Compilation } from '@/lib/api/types';
import { api } from '@/components/client/api';

/** The compilation that the deployer made around links that were down. */
export function useReplan(
  networkId: string,
  replan: Replan | null | undefined,
): UseQueryResult<Compilation> {
  return useQuery({
    queryKey: ['replan', replan?.compilationId],
    queryFn: replan ? () => api.compilation(networkId, replan.compilationId) : skipToken,
    staleTime: Infinity,
    gcTime: 0,
  });
}
