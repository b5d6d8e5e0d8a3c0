import { skipToken, useQueries } from '@tanstack/react-query';
import type { ConfigFile } from '@/lib/api/inspection';
import { inspectApi, type PlanRef } from '@/components/client/inspect-api';

export interface NodeFiles {
  node: string;
  files: ConfigFile[];
}

interface ConfigFiles {
  /** Once all have loaded. */
  data?: NodeFiles[];
  error?: Error;
  retry(): void;
}

export function useConfigFiles(plan: PlanRef | undefined, nodes: string[]): ConfigFiles {
  const results = useQueries({
    queries: nodes.map((node) => ({
      queryKey: ['configs', plan?.compilationId, node],
      queryFn: plan ? () => inspectApi.configs(plan, node) : skipToken,
      staleTime: Infinity,
      gcTime: 30_000,
    })),
  });
  const loaded = results.flatMap(({ data }, index) =>
    data ? { node: nodes[index], ...data } : [],
  );
  return {
    data: loaded.length === nodes.length ? loaded : undefined,
    error: results.find(({ error }) => error)?.error ?? undefined,
    retry: () => results.forEach(({ isError, refetch }) => isError && refetch()),
  };
}
