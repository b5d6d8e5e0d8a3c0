import { skipToken, useQueries, type UseQueryResult } from '@tanstack/react-query';
import type { Alternative } from '@/lib/api/inspection';
import type { StatementView } from '@/lib/pipeline/views';
import type { Pair } from '@/components/client/api';
import { inspectApi, type PlanRef } from '@/components/client/inspect-api';

/** One statement's paths under each alternative that is done, in their order. */
export function useAlternativeViews(
  plan: PlanRef,
  alternatives: Alternative[],
  statement: string,
  pair: Pair | undefined,
): UseQueryResult<StatementView>[] {
  return useQueries({
    queries: alternatives.map(({ objective, state }) => ({
      queryKey: ['alternative', plan.compilationId, objective, statement, pair],
      queryFn:
        state === 'done'
          ? () => inspectApi.alternativeStatement(plan, objective, statement, pair)
          : skipToken,
      staleTime: Infinity,
      gcTime: 0,
    })),
  });
}
