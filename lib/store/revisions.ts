import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Network, NetworkSummary } from '@/lib/api/types';
import type { NodeKind, Topology } from '@/lib/topology/model';
import { currentActor } from './audit';
import { changeNetwork, database, type Transaction } from './database';
import { pack, type Packed, unpack } from './documents';

export function topologyColumns(
  topology: Topology,
): NetworkSummary['counts'] & { document: Packed } {
  const count = (kind: NodeKind) => topology.nodes.filter((node) => node.kind === kind).length;
  return {
    document: pack(topology),
    switches: count('switch'),
    hosts: count('host'),
    middleboxes: count('middlebox'),
    links: topology.links.length,
  };
}

/** The newest revision, unless one is named. */
export async function getTopology(
  networkId: string,
  revision?: number,
  tx: Transaction = database(),
): Promise<Network['topology']> {
  const row = await tx.topologyRevision.findFirst({
    where: { networkId, revision },
    orderBy: { revision: 'desc' },
  });
  if (!row) throw notFound(revision === undefined ? 'network' : 'topology revision');
  return { revision: row.revision, topology: unpack(row.document) };
}

/** The newest revision, unless one is named. */
export async function getPolicy(
  networkId: string,
  revision?: number,
  tx: Transaction = database(),
): Promise<Network['policy']> {
  const row = await tx.policyRevision.findFirst({
    where: { networkId, revision },
    orderBy: { revision: 'desc' },
  });
  if (!row) throw notFound(revision === undefined ? 'network' : 'policy revision');
  return { revision: row.revision, text: unpack(row.document) };
}

/** Saving what is already the newest is no conflict, so that a lost answer can be asked again. */
export async function addPolicyRevision(
  tx: Transaction,
  networkId: string,
  newest: number,
  { text, baseRevision }: { text: string; baseRevision: number },
): Promise<number> {
  if ((await getPolicy(networkId, newest, tx)).text === text) return newest;
  const revision = nextRevision('policy', newest, baseRevision);
  const data = { networkId, revision, document: pack(text), author: currentActor() };
  await tx.policyRevision.createMany({ data });
  await tx.network.update({ where: { id: networkId }, data: { policyRevision: revision } });
  return revision;
}

export function savePolicy(networkId: string, text: string, baseRevision: number): Promise<number> {
  return changeNetwork(networkId, (tx, { policyRevision }) =>
    addPolicyRevision(tx, networkId, policyRevision, { text, baseRevision }),
  );
}

export function saveTopology(
  networkId: string,
  topology: Topology,
  baseRevision: number,
): Promise<number> {
  return changeNetwork(networkId, async (tx, { topologyRevision }) => {
    const newest = await getTopology(networkId, topologyRevision, tx);
    if (JSON.stringify(newest.topology) === JSON.stringify(topology)) return topologyRevision;
    const revision = nextRevision('topology', topologyRevision, baseRevision);
    await tx.topologyRevision.create({
      data: { networkId, revision, ...topologyColumns(topology) },
    });
    await tx.network.update({ where: { id: networkId }, data: { topologyRevision: revision } });
    return revision;
  });
}

function nextRevision(what: string, newest: number, base: number): number {
  if (base === newest) return newest + 1;
  throw new ApiFailure(
    'conflict',
    `The ${what} is at revision ${newest}, and this edit was made to revision ${base}. ` +
      'Load the newest, and make the edit again.',
  );
}
