import type { DelegationSummary, Liveness, OwnStatement } from '@/lib/api/delegations';
import type { Stance } from '@/lib/delegation/types';
import type { Topology } from '@/lib/topology/model';
import type { TreeNode } from '@/components/client/delegation-api';

/** One node of the tree and all that is beneath it: a whole network's, or a tenant's. */
export interface Subtree {
  top: TreeNode;
  name: string;
  /** Absent for the network's own policy. */
  summary?: DelegationSummary;
  stance: Stance;
  statements: OwnStatement[];
  delegations: DelegationSummary[];
  topology: Topology;
  live: Liveness;
  may: { change: boolean; lend: boolean };
  /** Of the query that it came from. */
  queryKey: string[];
}

export interface Branch {
  delegation: DelegationSummary;
  /** 1 for a child of the top. */
  depth: number;
}

/** Those beneath a node, each followed by its own. */
export function branchesOf(delegations: DelegationSummary[], top: string | null): Branch[] {
  const walk = (id: string | null, depth: number): Branch[] =>
    delegations
      .filter(({ parentId }) => parentId === id)
      .flatMap((delegation) => [{ delegation, depth }, ...walk(delegation.id, depth + 1)]);
  return walk(top, 1);
}
