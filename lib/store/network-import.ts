import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkTopology } from '@/lib/api/check-topology';
import { describeOmissions, type ImportedNetwork, type NetworkFile } from '@/lib/api/network-file';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { listOf } from '@/lib/common/words';
import { DEFAULT_STANCE } from '@/lib/delegation/types';
import { audit } from './audit';
import { queueRecompilation } from './compilations';
import { announce, database, type Transaction } from './database';
import { pack } from './documents';
import { getNetwork } from './networks';
import { topologyColumns } from './revisions';

const BATCH = 100;

/** Prisma is slow to plan one insert of thousands of rows, and nothing else runs meanwhile. */
async function inBatches<Row>(rows: Row[], insert: (batch: Row[]) => Promise<unknown>) {
  for (let at = 0; at < rows.length; at += BATCH) await insert(rows.slice(at, at + BATCH));
}

/** Numbers the revisions from 1, and lets other requests be served between them. */
async function toRows<Entry extends { createdAt: string }, Columns>(
  networkId: string,
  entries: Entry[],
  columnsOf: (entry: Entry, index: number) => Columns,
) {
  const rows = [];
  for (const [index, entry] of entries.entries()) {
    const createdAt = new Date(entry.createdAt);
    rows.push({ networkId, revision: index + 1, createdAt, ...columnsOf(entry, index) });
    await nextTurn();
  }
  return rows;
}

/**
 * The compile worker verifies these when it composes them, as it does after any change of the policy,
 * so a grant or a refinement that does not hold is never in force.
 */
async function addTree(
  tx: Transaction,
  networkId: string,
  { scheme, delegations }: NetworkFile,
): Promise<Diagnostic[]> {
  if (delegations.length === 0 && scheme === DEFAULT_STANCE.scheme) return [];
  const stance = pack({ ...DEFAULT_STANCE, scheme });
  await tx.delegationTree.createMany({ data: { networkId, version: 1, stance } });

  const emails = delegations.flatMap(({ ownerEmail }) => ownerEmail?.toLowerCase() ?? []);
  const owners = await tx.user.findMany({
    where: { email: { in: emails }, role: { not: 'viewer' } },
    select: { id: true, email: true },
  });
  const ownerIds = new Map<unknown, string>(owners.map(({ id, email }) => [email, id]));
  const ids = new Map<unknown, string>(delegations.map(({ name }) => [name, randomUUID()]));
  const data = delegations.map((one) => {
    const { name, predicate, locations, share, refinement, scheme, borrows } = one;
    return {
      ...{ id: ids.get(name), networkId, name, changedIn: 1 },
      parentId: ids.get(one.parent) ?? null,
      ownerId: ownerIds.get(one.ownerEmail?.toLowerCase()) ?? null,
      grant: pack({ predicate, locations, share }),
      refinement: refinement === null ? null : pack(refinement),
      revision: refinement === null ? 0 : 1,
      stance: pack({ ...DEFAULT_STANCE, scheme, borrows }),
    };
  });
  await inBatches(data, (batch) => tx.delegation.createMany({ data: batch }));

  const unowned = delegations
    .filter(({ ownerEmail }, at) => ownerEmail !== null && data[at].ownerId === null)
    .map(({ name, ownerEmail }) => `${name} (${ownerEmail})`);
  if (unowned.length === 0) return [];
  const message =
    `No account here can own ${listOf(unowned, 10)}.\n` +
    'A delegation is in force with no owner until you hand it over, under Tenants.';
  return [{ severity: 'warning', message }];
}

/** Makes a new network and compiles it, or else changes nothing. */
export async function importNetwork(file: NetworkFile): Promise<ImportedNetwork> {
  const id = randomUUID();
  const topologies = await toRows(id, file.topologies, ({ topology }, index) =>
    topologyColumns(checkTopology(topology, `topologies.${index}.topology`)),
  );
  const policies = await toRows(id, file.policies, ({ author, text }) => ({
    author,
    document: pack(text),
  }));
  const newest = { topologyRevision: topologies.length, policyRevision: policies.length };
  const ofTree = await database().$transaction(async (tx) => {
    const { name, autoRepair } = file;
    await tx.network.createMany({ data: { id, name, autoRepair, ...newest } });
    await inBatches(topologies, (data) => tx.topologyRevision.createMany({ data }));
    await inBatches(policies, (data) => tx.policyRevision.createMany({ data }));
    const diagnostics = await addTree(tx, id, file);
    const text = `Imported from a file, up to policy ${policies.length} and topology ${topologies.length}.`;
    await audit(tx, id, { action: 'network.imported', text });
    await queueRecompilation(tx, id, newest, file.objective);
    await announce(tx, id);
    return diagnostics;
  });
  return { network: await getNetwork(id), diagnostics: [...describeOmissions(file), ...ofTree] };
}
