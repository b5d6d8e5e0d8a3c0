import { randomUUID } from 'node:crypto';
import type {
  Acceptance,
  DelegationEdit,
  DelegationSummary,
  GrantTrial,
  NewDelegation,
  RefinementEdit,
} from '@/lib/api/delegations';
import type { Grant } from '@/lib/delegation/types';
import { getSummary } from './delegation-views';
import { findOwner, type Node, networkOf } from './delegations';
import { propose, tryGrant } from './proposals';

/** No delegation can have this name, so a dry run clashes with none. */
const NAME_OF_TRIAL = '_new';

export async function createDelegation(
  { networkId, id: parentId }: Node,
  { name, ownerEmail, ...grant }: NewDelegation,
): Promise<DelegationSummary> {
  const [id, owner] = [randomUUID(), await findOwner(ownerEmail)];
  await propose(networkId, { kind: 'create', id, parentId, name, grant, owner });
  return getSummary(id);
}

export function tryDelegation({ networkId, id }: Node, grant: Grant): Promise<GrantTrial> {
  const change = { id: randomUUID(), parentId: id, name: NAME_OF_TRIAL, grant };
  return tryGrant(networkId, { kind: 'create', ...change });
}

export async function editDelegation(
  id: string,
  { ownerEmail, ...grant }: DelegationEdit,
): Promise<DelegationSummary> {
  const networkId = await networkOf(id);
  const owner = ownerEmail === undefined ? undefined : await findOwner(ownerEmail);
  await propose(networkId, { kind: 'edit', id, grant, owner });
  return getSummary(id);
}

export async function tryEdit(id: string, grant: Partial<Grant>): Promise<GrantTrial> {
  return tryGrant(await networkOf(id), { kind: 'edit', id, grant });
}

export async function submitRefinement(id: string, edit: RefinementEdit): Promise<Acceptance> {
  return propose(await networkOf(id), { kind: 'refine', id, ...edit });
}
