import type { AllocationHistory } from '@/lib/api/allocations';
import type {
  Acceptance,
  DelegationEdit,
  DelegationHistory,
  DelegationSummary,
  DelegationTree,
  DelegationView,
  GrantTrial,
  NewDelegation,
  OwnDelegation,
  RefinementEdit,
  StanceEdit,
} from '@/lib/api/delegations';
import type { Demand, Grant, Owner, Stance } from '@/lib/delegation/types';
import type { StatementView } from '@/lib/pipeline/views';
import type { Pair } from './api';
import { fetchAll } from './pages';
import { request } from './request';

/** A node of a network's tree: a delegation or, with none, the network's own policy. */
export interface TreeNode {
  networkId: string;
  delegationId: Owner;
}

const at = (id: string): string => `delegations/${encodeURIComponent(id)}`;
const pathOf = ({ networkId, delegationId }: TreeNode): string =>
  delegationId === null ? `networks/${encodeURIComponent(networkId)}` : at(delegationId);

export const delegationApi = {
  own: (): Promise<OwnDelegation[]> => fetchAll('delegations', 'delegations'),
  tree: (networkId: string): Promise<DelegationTree> =>
    request('GET', `${pathOf({ networkId, delegationId: null })}/delegations`),
  view: (id: string): Promise<DelegationView> => request('GET', at(id)),

  create: (parent: TreeNode, body: NewDelegation): Promise<DelegationSummary> =>
    request('POST', `${pathOf(parent)}/delegations`, body),
  previewNew: (parent: TreeNode, grant: Grant): Promise<GrantTrial> =>
    request('POST', `${pathOf(parent)}/delegations/preview`, grant),
  change: (id: string, body: DelegationEdit): Promise<DelegationSummary> =>
    request('PATCH', at(id), body),
  previewChange: (id: string, grant: Grant): Promise<GrantTrial> =>
    request('POST', `${at(id)}/preview`, grant),
  remove: (id: string): Promise<void> => request('DELETE', at(id)),

  refine: (id: string, body: RefinementEdit): Promise<Acceptance> =>
    request('PUT', `${at(id)}/refinement`, body),
  setStance: (node: TreeNode, body: StanceEdit): Promise<Stance> =>
    request('PATCH', `${pathOf(node)}/stance`, body),
  setDemands: (node: TreeNode, demands: Demand[]): Promise<Stance> =>
    request('PUT', `${pathOf(node)}/demands`, { demands }),

  statement: (id: string, name: string, pair?: Pair): Promise<StatementView> =>
    request('GET', `${at(id)}/statement?${new URLSearchParams({ name, ...pair })}`),
  samples: (id: string): Promise<DelegationHistory> => request('GET', `${at(id)}/samples`),
  allocations: (node: TreeNode): Promise<AllocationHistory> =>
    request('GET', `${pathOf(node)}/allocations`),
};
