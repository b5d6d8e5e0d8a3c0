import type { QueryClient } from '@tanstack/react-query';
import {
  ALLOCATION_SECONDS_KEPT,
  type AllocationEvent,
  type AllocationSample,
} from '@/lib/api/allocations';
import { delegationApi, type TreeNode } from '@/components/client/delegation-api';
import { mergeTimed } from '@/components/workbench/live/samples';
import { pushSample, usePushed, type Pushed } from './use-pushed';

export const ALLOCATIONS_KEY = ['allocations'];

function allocationsKey({ networkId, delegationId }: TreeNode): string[] {
  return [...ALLOCATIONS_KEY, delegationId ?? networkId];
}

function merge(held: AllocationSample[], arrived: AllocationSample[]): AllocationSample[] {
  return mergeTimed(held, arrived, 1000 * ALLOCATION_SECONDS_KEPT, ({ nodes }) =>
    nodes.reduce((sum, { members }) => sum + 1 + members.length, 0),
  );
}

export function addAllocation(client: QueryClient, event: AllocationEvent): void {
  pushSample(client, allocationsKey(event), merge, event.sample);
}

export type Allocations = Pushed<AllocationSample>;

export function useAllocations(node: TreeNode): Allocations {
  return usePushed(allocationsKey(node), merge, () => delegationApi.allocations(node));
}
