import { ApiFailure, notFound } from '@/lib/api/failure';
import {
  FILE_FORMAT,
  FILE_VERSION,
  type FiledDelegation,
  MAX_FILED_REVISIONS,
  type NetworkFile,
} from '@/lib/api/network-file';
import { MAX_BODY_BYTES } from '@/lib/api/types';
import type { Grant } from '@/lib/delegation/types';
import { lastObjective } from './compilations';
import { toStance } from './compositions';
import { database } from './database';
import { type Packed, unpack } from './documents';

const BATCH = 25;

/** With the comma after it. */
const bytesOf = (value: object): number => Buffer.byteLength(JSON.stringify(value)) + 1;

/** Newest first. Each is unpacked only when it is asked for, as all together may be far too large. */
async function* revisionsFrom<Row extends { document: Packed; createdAt: Date }, Entry>(
  newest: number,
  read: (range: { lte: number; gt: number }) => Promise<Row[]>,
  toEntry: (row: Row) => Entry,
): AsyncGenerator<Entry, undefined> {
  const tooOld = Math.max(0, newest - MAX_FILED_REVISIONS);
  for (let lte = newest; lte > tooOld; lte -= BATCH) {
    const rows = await read({ lte, gt: Math.max(tooOld, lte - BATCH) });
    if (rows.length === 0) throw notFound('network');
    for (const row of rows) yield toEntry(row);
  }
}

async function readDelegations(networkId: string): Promise<FiledDelegation[]> {
  const rows = await database().delegation.findMany({
    where: { networkId },
    include: { owner: { select: { email: true } } },
    orderBy: { sequence: 'asc' },
  });
  const names = new Map<string | null, string>(rows.map(({ id, name }) => [id, name]));
  return rows.map(({ name, parentId, owner, grant, refinement, stance }) => {
    const { scheme, borrows } = toStance(stance);
    return {
      name,
      parent: names.get(parentId) ?? null,
      ownerEmail: owner?.email ?? null,
      ...unpack<Grant>(grant),
      refinement: refinement && unpack(refinement),
      scheme,
      borrows,
    };
  });
}

/** It has the newest revisions that fit in a request, so that whatever is exported can be imported. */
export async function exportNetwork(networkId: string): Promise<NetworkFile> {
  const network = await database().network.findUnique({
    where: { id: networkId },
    include: { tree: { select: { stance: true } } },
  });
  if (!network) throw notFound('network');
  const within = (revision: object) =>
    ({ where: { networkId, revision }, orderBy: { revision: 'desc' } }) as const;
  const topologies = revisionsFrom(
    network.topologyRevision,
    (range) => database().topologyRevision.findMany(within(range)),
    ({ revision, createdAt, document }) => ({
      revision,
      createdAt: createdAt.toISOString(),
      topology: unpack<object>(document),
    }),
  );
  const policies = revisionsFrom(
    network.policyRevision,
    (range) => database().policyRevision.findMany(within(range)),
    ({ revision, createdAt, author, document }) => ({
      revision,
      createdAt: createdAt.toISOString(),
      author,
      text: unpack<string>(document),
    }),
  );
  const file: NetworkFile = {
    format: FILE_FORMAT,
    version: FILE_VERSION,
    name: network.name,
    objective: (await lastObjective(database(), networkId)) ?? 'shortest',
    autoRepair: network.autoRepair,
    scheme: toStance(network.tree?.stance).scheme,
    topologies: [(await topologies.next()).value!],
    policies: [(await policies.next()).value!],
    delegations: await readDelegations(networkId),
  };

  let room = MAX_BODY_BYTES - bytesOf(file);
  if (room < 0) {
    const message = `Even with no history, this network is over the ${MAX_BODY_BYTES / 1e6} MB that an import takes. Use merlin backup.`;
    throw new ApiFailure('conflict', message);
  }
  async function addOlder<Entry extends object>(entries: Entry[], older: AsyncIterable<Entry>) {
    for await (const entry of older) {
      const bytes = bytesOf(entry);
      if (bytes > room) break;
      room -= bytes;
      entries.push(entry);
    }
    entries.reverse();
  }
  // The policy's history is the one that people read.
  await addOlder(file.policies, policies);
  await addOlder(file.topologies, topologies);
  return file;
}
