import { useQuery, useQueryClient, type QueryClient } from '@tanstack/react-query';
import {
  ALLOCATION_SECONDS_KEPT,
  type AllocationEvent,
  type AllocationSample,
} from '@/lib/api/allocations';
import { delegationApi, type TreeNode } from '@/components/client/delegation-api';
import { useSettled } from '@/components/ui/use-settled';
import { mergeTimed, SILENCE_MS } from '@/components/workbench/live/samples';

export const ALLOCATIONS_KEY = ['allocations'];

function allocationsKey({ networkId, delegationId }: TreeNode): string[] {
  return [...ALLOCATIONS_KEY, delegationId ?? networkId];
}

function merge(held: AllocationSample[], arrived: AllocationSample[]): AllocationSample[] {
  return mergeTimed(held, arrived, 1000 * ALLOCATION_SECONDS_KEPT, ({ nodes }) =>
    nodes.reduce((sum, { members }) => sum + 1 + members.length, 0),
  );
}

/** Samples are gathered only for a view that has asked for them. */
export function addAllocation(client: QueryClient, event: AllocationEvent): void {
  client.setQueryData<AllocationSample[]>(
    allocationsKey(event),
    (held) => held && merge(held, [event.sample]),
  );
}

export interface Allocations {
  /** Undefined until they have loaded. */
  samples?: AllocationSample[];
  /** The present figures, while samples are arriving. */
  now?: AllocationSample;
  error: Error | null;
  retry: () => unknown;
}

/** The page's socket keeps them up to date, by `addAllocation`. */
export function useAllocations(node: TreeNode): Allocations {
  const client = useQueryClient();
  const queryKey = allocationsKey(node);
  const { data, error, refetch } = useQuery({
    queryKey,
    async queryFn() {
      const { samples } = await delegationApi.allocations(node);
      return merge(client.getQueryData<AllocationSample[]>(queryKey) ?? [], samples);
    },
    structuralSharing: false,
    staleTime: Infinity,
    gcTime: 0,
  });
  const last = data?.at(-1);
  const isSilent = useSettled(last?.at, SILENCE_MS) === last?.at;
  return { samples: data, now: isSilent ? undefined : last, error, retry: refetch };
}
