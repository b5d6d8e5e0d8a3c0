import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import type { Alternative } from '@/lib/api/inspection';
import { useMayChangeNetworks } from '@/components/account/caller';
import { inspectApi, type PlanRef } from '@/components/client/inspect-api';

const POLL_MS = 250;

export const isUnfinished = ({ state }: Alternative): boolean =>
  state === 'queued' || state === 'running';

interface ComparisonState {
  /** Undefined while loading, and empty until somebody has asked. */
  alternatives: Alternative[] | undefined;
  error: Error | null;
  /** Asks again, which also retries the objectives that failed. A viewer only looks again. */
  retry(): void;
}

/** Asks for the comparison as it mounts, if the user may, and follows it to its end. */
export function useComparison(plan: PlanRef): ComparisonState {
  const mayChange = useMayChangeNetworks();
  const client = useQueryClient();
  const queryKey = ['comparison', plan.compilationId];
  const ask = useMutation({
    mutationFn: () => inspectApi.compare(plan),
    onSuccess: (comparison) => client.setQueryData(queryKey, comparison),
  });
  const query = useQuery({
    queryKey,
    queryFn: () => inspectApi.comparison(plan),
    enabled: !mayChange || ask.isSuccess,
    refetchInterval: ({ state }) => (state.data?.alternatives.some(isUnfinished) ? POLL_MS : false),
    gcTime: 0,
  });
  const start = useEffectEvent(() => mayChange && ask.mutate());
  useEffect(() => void start(), []);

  return {
    alternatives: query.data?.alternatives,
    error: ask.error ?? query.error,
    retry: () => (mayChange ? ask.mutate() : void query.refetch()),
  };
}
