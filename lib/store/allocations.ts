import {
  ALLOCATION_SECONDS_KEPT,
  type AllocationHistory,
  type AllocationSample,
  type NodeAllocation,
} from '@/lib/api/allocations';
import { notFound } from '@/lib/api/failure';
import type { Delegated, Owner } from '@/lib/delegation/types';
import { database } from './database';
import { pack, unpack } from './documents';

/** The nodes and members of all of a network's samples. */
const MAX_ENTRIES = 100_000;

export type Lineage = Pick<Delegated, 'id' | 'parentId' | 'name'>;

export function listLineage(networkId: string): Promise<Lineage[]> {
  const select = { id: true, parentId: true, name: true };
  return database().delegation.findMany({ where: { networkId }, select });
}

/** Gives, for a node, the sample of it and those beneath. That is all that its tenant may see. */
export function subtreesOf(sample: AllocationSample): (id: Owner) => AllocationSample {
  const nodes = new Map(sample.nodes.map((node) => [node.delegationId, node]));
  const from = (id: Owner): NodeAllocation[] => {
    const node = nodes.get(id);
    if (!node) return [];
    const children = node.members.filter((member) => member.kind === 'delegation');
    return [node, ...children.flatMap(({ delegationId }) => from(delegationId))];
  };
  return (id) => ({ ...sample, nodes: from(id) });
}

export async function saveAllocations(networkId: string, sample: AllocationSample): Promise<void> {
  const entries = sample.nodes.reduce((all, { members }) => all + 1 + members.length, 0);
  const seconds = sample.at / 1000;
  // The SELECT makes this do nothing when the network has just been deleted.
  await database().$executeRaw`
    INSERT INTO "AllocationSample" ("networkId", at, entries, document)
    SELECT id, to_timestamp(${seconds}), ${entries}, ${pack(sample)}
    FROM "Network" WHERE id = ${networkId}::uuid FOR KEY SHARE
    ON CONFLICT DO NOTHING`;
  await database().$executeRaw`
    DELETE FROM "AllocationSample" WHERE "networkId" = ${networkId}::uuid AND at <= (
      SELECT max(at) FROM (
        SELECT at, sum(entries) OVER (ORDER BY at DESC) AS entries
        FROM "AllocationSample" WHERE "networkId" = ${networkId}::uuid) ranked
      WHERE at <= to_timestamp(${seconds - ALLOCATION_SECONDS_KEPT}) OR entries > ${MAX_ENTRIES})`;
}

/** The samples after `since` that have this node. */
export async function listAllocations(
  networkId: string,
  delegationId: Owner,
  { since = Date.now() - 1000 * ALLOCATION_SECONDS_KEPT }: { since?: number },
): Promise<AllocationHistory> {
  if (!(await database().network.count({ where: { id: networkId } }))) throw notFound('network');
  const rows = await database().allocationSample.findMany({
    where: { networkId, at: { gt: new Date(since) } },
    orderBy: { at: 'asc' },
  });
  const samples = rows.map(({ document }) => subtreesOf(unpack(document))(delegationId));
  return { samples: samples.filter(({ nodes }) => nodes.length > 0) };
}
