import { setTimeout as sleep } from 'node:timers/promises';
import type { StanceEdit } from '@/lib/api/delegations';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { listOf } from '@/lib/common/words';
import type { Demand, Grant, Stance } from '@/lib/delegation/types';
import { audit } from './audit';
import { findCurrentComposition, toStance } from './compositions';
import { changeNetwork, database, type Transaction } from './database';
import { findTreeState } from './delegation-trees';
import type { Node } from './delegations';
import { pack, unpack } from './documents';
import { getTopology } from './revisions';

const COMPOSING = { waitMs: 10_000, pollMs: 50 };

async function readStance(tx: Transaction, { networkId, id }: Node) {
  const select = { stance: true };
  if (id === null) {
    const tree = await tx.delegationTree.findUnique({ where: { networkId }, select });
    return { name: "the network's own policy", stance: toStance(tree?.stance) };
  }
  const row = await tx.delegation.findUnique({ where: { id }, select: { ...select, name: true } });
  if (!row) throw notFound('delegation');
  return { name: row.name, stance: toStance(row.stance) };
}

async function writeStance(tx: Transaction, { networkId, id }: Node, stance: Stance) {
  const data = { stance: pack(stance) };
  if (id !== null) await tx.delegation.updateMany({ where: { id }, data });
  await tx.delegationTree.upsert({
    where: { networkId },
    create: { networkId, ...data },
    update: { stanceVersion: { increment: 1 }, ...(id === null && data) },
    select: { networkId: true },
  });
}

function describe({ scheme, lends, borrows }: Stance, node: Node): string {
  if (node.id === null) return scheme;
  return `${scheme}, ${lends ? '' : 'not '}lending and ${borrows ? '' : 'not '}borrowing`;
}

export function editStance(node: Node, edit: StanceEdit, mayLend: boolean): Promise<Stance> {
  const { networkId } = node;
  return changeNetwork(networkId, async (tx) => {
    const { name, stance: before } = await readStance(tx, node);
    const stance = { ...before, ...edit };
    if (stance.lends !== before.lends && !mayLend) {
      throw new ApiFailure('forbidden', `Only the owner of ${name} can say whether it lends.`);
    }
    if (describe(stance, node) === describe(before, node)) return stance;
    await writeStance(tx, node, stance);
    // A policy with no tenant is composed only while it has a scheme.
    if (node.id === null) {
      const data = { version: { increment: 1 } };
      await tx.delegationTree.updateMany({ where: { networkId }, data });
    }
    const text = `Set the negotiator of ${name} to ${describe(stance, node)}.`;
    await audit(tx, networkId, { action: 'stance.changed', text });
    return stance;
  });
}

/** In place of all that the node has declared. Scripts do this often, so it is not audited. */
export async function declareDemands(node: Node, demands: Demand[]): Promise<Stance> {
  if (demands.length > 0) await requireKnown(node, demands);
  return changeNetwork(node.networkId, async (tx) => {
    const stance = { ...(await readStance(tx, node)).stance, demands };
    await writeStance(tx, node, stance);
    return stance;
  });
}

/** A script declares demand right after it has chosen a scheme, or deployed. */
async function awaitComposed(networkId: string): Promise<void> {
  for (let waited = 0; waited < COMPOSING.waitMs; waited += COMPOSING.pollMs) {
    const state = await findTreeState(networkId);
    if (!state?.hasTree || state.isComposed) return;
    await sleep(COMPOSING.pollMs);
  }
}

async function namesOf({ networkId, id }: Node) {
  await awaitComposed(networkId);
  const tree = await database().delegationTree.findUnique({
    where: { networkId },
    omit: { composition: true },
  });
  const composition = tree && (await findCurrentComposition(database(), tree));
  const { topology } = await getTopology(networkId, tree?.topologyRevision ?? undefined);
  if (!composition) {
    throw new ApiFailure(
      'conflict',
      'No negotiator runs here. It needs a scheme, and a policy with no errors.',
    );
  }
  const select = { grant: true };
  const row =
    id === null ? null : await database().delegation.findUnique({ where: { id }, select });
  const locations = new Set(row ? unpack<Grant>(row.grant).locations : []);
  const hosts = topology.nodes.flatMap(({ name, kind }) => (kind === 'host' ? name : []));
  const granted = hosts.filter((name) => locations.has(name));
  const own = composition.statements.filter(({ owner }) => owner === id);
  return {
    statements: new Set(own.map(({ localName }) => localName)),
    hosts: new Set(granted.length > 0 ? granted : hosts),
  };
}

async function requireKnown(node: Node, demands: Demand[]): Promise<void> {
  const { statements, hosts } = await namesOf(node);
  const seen = new Set<string>();
  for (const [index, { statement, src }] of demands.entries()) {
    const refuse = (problem: string) => new ApiFailure('invalid', `demands.${index}: ${problem}`);
    const choices = (names: Set<string>) => listOf([...names], 6, 'or') || 'none';
    if (!statements.has(statement)) {
      throw refuse(`no such statement is in force in this policy; choose ${choices(statements)}`);
    }
    if (src !== undefined && !hosts.has(src)) {
      throw refuse(`src is no host of this policy; choose ${choices(hosts)}`);
    }
    const key = JSON.stringify([statement, src]);
    if (seen.has(key)) throw refuse('an earlier demand has the same statement and src; keep one');
    seen.add(key);
  }
}
