import type { Acceptance } from '@/lib/api/delegations';
import { ApiFailure } from '@/lib/api/failure';
import { listOf } from '@/lib/common/words';
import type { Grant } from '@/lib/delegation/types';
import { type Act, audit } from './audit';
import { type StoredComposition, toStance } from './compositions';
import type { Transaction } from './database';
import { type Basis, changeTree, saveComposition, type TreeState } from './delegation-trees';
import type { StoredDelegation } from './delegations';
import { pack } from './documents';
import { answerProposal, type Change, type NewOwner } from './proposals';

export interface Accepted {
  change: Change;
  /** The delegation and the composition, as the change leaves them. */
  delegation: StoredDelegation;
  basis: Basis;
  composition: StoredComposition;
  acceptance: Acceptance;
}

const grantOf = ({ predicate, locations, share }: Grant): Grant => ({
  predicate,
  locations,
  share,
});

function describe({ predicate, locations, share }: Grant): string {
  const where = locations.length > 0 ? ` at ${listOf(locations)}` : '';
  return `${Number((100 * share).toPrecision(6))}% for ${predicate}${where}`;
}

/** Stores a change together with the composition that it gives, and the answer to its request. */
export function acceptChange(
  state: TreeState,
  proposalId: string,
  { change, delegation, basis, composition, acceptance }: Accepted,
): Promise<void> {
  const { networkId } = state;
  return changeTree(state, async (tx) => {
    await answerProposal(proposalId, acceptance, tx);
    const version = composition.treeVersion;
    await tx.delegationTree.upsert({
      where: { networkId },
      create: { networkId, version },
      update: { version, stanceVersion: { increment: 1 } },
      select: { version: true },
    });
    for (const act of await store(tx, networkId, change, delegation))
      await audit(tx, networkId, act);
    const askedBy = change.kind === 'refine' ? change.id : undefined;
    await saveComposition(tx, state, { basis, composition }, askedBy);
  });
}

async function store(
  tx: Transaction,
  networkId: string,
  change: Change,
  delegation: StoredDelegation,
): Promise<Act[]> {
  const { id, parentId, name, refinement, revision, changedIn } = delegation;
  const where = { id };
  if (change.kind === 'refine') {
    const data = { refinement: refinement === null ? null : pack(refinement), revision, changedIn };
    await tx.delegation.updateMany({ where, data });
    return refinement === null
      ? [{ action: 'refinement.withdrawn', text: `Withdrew the refinement of ${name}.` }]
      : [{ action: 'refinement.accepted', text: `Refined ${name}, to revision ${revision}.` }];
  }
  const { owner } = change;
  if (owner) await requireAccount(tx, owner);
  const grant = pack(grantOf(delegation));
  if (change.kind === 'create') {
    const data = { id, networkId, parentId, name, ownerId: owner?.id, grant, changedIn };
    await tx.delegation.createMany({ data });
    const text = `Delegated ${name} to ${owner?.email}: ${describe(delegation)}.`;
    return [{ action: 'delegation.created', text }];
  }
  const acts = owner ? await handOver(tx, delegation, owner) : [];
  if (Object.keys(change.grant).length === 0) return acts;
  await tx.delegation.updateMany({ where, data: { grant, changedIn } });
  const text = `Changed the grant of ${name} to ${describe(delegation)}.`;
  return [...acts, { action: 'delegation.changed', text }];
}

async function requireAccount(tx: Transaction, { id, email }: NewOwner): Promise<void> {
  if ((await tx.$executeRaw`SELECT FROM "User" WHERE id = ${id}::uuid FOR KEY SHARE`) > 0) return;
  throw new ApiFailure('conflict', `The account of ${email} has just been removed.`);
}

/** Consent to lend is the owner's own, so it does not pass to the next. */
async function handOver(
  tx: Transaction,
  { id, name }: StoredDelegation,
  owner: NewOwner,
): Promise<Act[]> {
  const select = { ownerId: true, stance: true };
  const before = await tx.delegation.findUniqueOrThrow({ where: { id }, select });
  if (before.ownerId === owner.id) return [];
  const stance = pack({ ...toStance(before.stance), lends: false });
  await tx.delegation.updateMany({ where: { id }, data: { ownerId: owner.id, stance } });
  return [{ action: 'delegation.handed-over', text: `Handed ${name} over to ${owner.email}.` }];
}
