// The rules that follow a tree of delegations. One that does not exist is forbidden to tenants, as
// another's is, so that they cannot tell the two apart.
import type { Caller, Ids } from '@/lib/api/accounts';
import { ownersUpward } from '@/lib/store/delegations';
import { mayChangeNetworks, mayReadNetworks } from './permissions';

/** What a caller may do with one delegation. */
export interface Rights {
  read: boolean;
  /** Why it is void, which may name its siblings. */
  readParent: boolean;
  /** Its refinement, stance and demands, and delegating onward. */
  refine: boolean;
  /** Its grant and its owner, and removing it. */
  regrant: boolean;
  lend: boolean;
}

export async function rightsOver(caller: Caller, delegationId: string): Promise<Rights> {
  const [owner, ...above] = await ownersUpward(delegationId);
  const [owns, ownsAbove] = [owner === caller.id, above.includes(caller.id)];
  const mayWrite = caller.role !== 'viewer';
  const readParent = mayReadNetworks(caller) || ownsAbove;
  const regrant = mayChangeNetworks(caller) || (mayWrite && ownsAbove);
  const lend = mayWrite && owns;
  return { read: readParent || owns, readParent, refine: regrant || lend, regrant, lend };
}

export async function mayReadDelegation(caller: Caller, ids: Ids): Promise<boolean> {
  return (await rightsOver(caller, ids.delegationId)).read;
}

export async function mayRefine(caller: Caller, ids: Ids): Promise<boolean> {
  return (await rightsOver(caller, ids.delegationId)).refine;
}

export async function mayRegrant(caller: Caller, ids: Ids): Promise<boolean> {
  return (await rightsOver(caller, ids.delegationId)).regrant;
}
