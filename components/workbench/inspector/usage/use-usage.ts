import { skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Part, Usage } from '@/lib/pipeline/usage';
import { inspectApi } from '@/components/client/inspect-api';
import { useShownPlan } from '../use-shown-plan';

export function useUsage(part: Part): UseQueryResult<Usage> {
  const plan = useShownPlan();
  return useQuery({
    queryKey: ['usage', plan?.compilationId, part],
    queryFn: plan ? () => inspectApi.usage(plan, part) : skipToken,
    staleTime: Infinity,
    gcTime: 30_000,
  });
}
