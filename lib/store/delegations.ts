import type { Ids } from '@/lib/api/accounts';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { formatCount } from '@/lib/common/words';
import type { Delegated, Grant, Owner } from '@/lib/delegation/types';
import { audit } from './audit';
import { changeNetwork, database, type Transaction } from './database';
import { unpack } from './documents';

export interface StoredDelegation extends Delegated {
  /** Of the refinement. */
  revision: number;
  /** The version of the tree that last changed its grant or its refinement. */
  changedIn: number;
}

/** A delegation or, with no id, a network's own policy. */
export interface Node {
  networkId: string;
  id: Owner;
}

/** Its own owner, then its parent's, and so on. Empty if there is no such delegation. */
export async function ownersUpward(id: string): Promise<(string | null)[]> {
  const rows = await database().$queryRaw<{ ownerId: string | null }[]>`
    WITH RECURSIVE upward AS (
      SELECT "parentId", "ownerId", 0 AS height FROM "Delegation" WHERE id = ${id}::uuid
      UNION ALL SELECT d."parentId", d."ownerId", height + 1
      FROM "Delegation" d JOIN upward ON d.id = upward."parentId")
    SELECT "ownerId" FROM upward ORDER BY height`;
  return rows.map(({ ownerId }) => ownerId);
}

export async function networkOf(id: string): Promise<string> {
  const networkId = (await networksOf([id])).get(id);
  if (!networkId) throw notFound('delegation');
  return networkId;
}

/** By id. One that does not exist is missing. */
export async function networksOf(ids: string[]): Promise<Map<string, string>> {
  const select = { id: true, networkId: true };
  const rows = await database().delegation.findMany({ where: { id: { in: ids } }, select });
  return new Map(rows.map(({ id, networkId }) => [id, networkId]));
}

/** The node that the ids of a path name. */
export async function nodeOf({ networkId, delegationId: id }: Ids): Promise<Node> {
  return id ? { networkId: await networkOf(id), id } : { networkId, id: null };
}

/** Oldest first, so parents come before their children. */
export async function listDelegated(
  networkId: string,
  tx: Transaction = database(),
): Promise<StoredDelegation[]> {
  const rows = await tx.delegation.findMany({ where: { networkId }, orderBy: { sequence: 'asc' } });
  return rows.map(({ id, parentId, name, grant, refinement, revision, changedIn }) => ({
    ...{ id, parentId, name, revision, changedIn },
    ...unpack<Grant>(grant),
    refinement: refinement && unpack(refinement),
  }));
}

/** Those of `all`, which has parents first, that are anywhere beneath one. */
export function beneath<T extends Pick<Delegated, 'id' | 'parentId'>>(all: T[], id: string): T[] {
  const found = new Set<string | null>([id]);
  return all.filter((one) => found.has(one.parentId) && found.add(one.id));
}

export async function findOwner(email: string): Promise<{ id: string; email: string }> {
  const user = await database().user.findUnique({ where: { email: email.toLowerCase() } });
  if (user && user.role !== 'viewer') return { id: user.id, email: user.email };
  const message = user
    ? `${email} is a viewer, who may change nothing. Choose another owner.`
    : `No account has the address ${email}. An administrator can invite them.`;
  throw new ApiFailure('invalid', `ownerEmail: ${message}`);
}

/** Its packets go back to its parent. */
export async function removeDelegation(id: string): Promise<void> {
  const networkId = await networkOf(id);
  await changeNetwork(networkId, async (tx) => {
    const all = await tx.delegation.findMany({
      where: { networkId },
      select: { id: true, parentId: true, name: true },
      orderBy: { sequence: 'asc' },
    });
    const removed = all.find((one) => one.id === id);
    if (!removed) throw notFound('delegation');
    await tx.delegation.delete({ where: { id } });
    await tx.delegationTree.update({ where: { networkId }, data: { version: { increment: 1 } } });
    const { length } = beneath(all, id);
    const others = length > 0 ? `, and ${formatCount(length)} beneath it` : '';
    const text = `Removed the delegation ${removed.name}${others}.`;
    await audit(tx, networkId, { action: 'delegation.removed', text });
  });
}
