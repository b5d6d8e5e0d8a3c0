import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Compilation } from '@/lib/api/types';
import type { Objective } from '@/lib/compiler/options';
import type { Plan } from '@/lib/compiler/plan';
import type { DeviceConfigs } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import { enqueue } from './compile-jobs';
import { changeNetwork, database, type Transaction } from './database';
import { unpack } from './documents';
import type { Compilation as Row } from './generated/client';
import { getTopology } from './revisions';

export function toCompilation(row: Row): Compilation {
  return {
    id: row.id,
    topologyRevision: row.topologyRevision,
    policyRevision: row.policyRevision,
    objective: row.objective as Objective,
    state: row.state,
    progress: row.state === 'running' && row.progress ? unpack(row.progress) : null,
    report: row.report && unpack(row.report),
    error: row.error,
    createdAt: row.createdAt.toISOString(),
  };
}

/** Queues a compilation of the newest revisions, in place of any that is unfinished. */
export function requestCompilation(
  networkId: string,
  options: { objective: Objective; timeLimitSeconds: number },
): Promise<Compilation> {
  return changeNetwork(networkId, async (tx, newest) => {
    await cancelUnfinished(tx, { networkId });
    const row = await tx.compilation.create({ data: { networkId, ...newest, ...options } });
    await enqueue(tx, row.id);
    return toCompilation(row);
  });
}

export async function getCompilation(
  networkId: string,
  id: string,
  tx: Transaction = database(),
): Promise<Compilation> {
  const row = await tx.compilation.findFirst({ where: { id, networkId } });
  if (!row) throw notFound('compilation');
  return toCompilation(row);
}

/** One that has already ended stays as it is. */
export function cancelCompilation(networkId: string, id: string): Promise<Compilation> {
  return changeNetwork(networkId, async (tx) => {
    await cancelUnfinished(tx, { networkId, id });
    return getCompilation(networkId, id, tx);
  });
}

async function cancelUnfinished(tx: Transaction, which: { networkId: string; id?: string }) {
  await tx.compilation.updateMany({
    where: { ...which, state: { in: ['queued', 'running'] } },
    data: { state: 'cancelled' },
  });
}

/** Someone who explores a plan asks for it at every click, and a plan never changes. */
let lastRead: { id: string; plan: Plan; topology: Topology } | undefined;

export async function getPlan(
  networkId: string,
  id: string,
): Promise<{ plan: Plan; topology: Topology }> {
  const compilation = await database().compilation.findFirst({
    where: { id, networkId },
    select: { topologyRevision: true },
  });
  if (!compilation) throw notFound('compilation');
  if (lastRead?.id === id) return lastRead;
  const { topology } = await getTopology(networkId, compilation.topologyRevision);
  const output = await database().compilationOutput.findUnique({
    where: { compilationId: id },
    select: { plan: true },
  });
  if (!output) throw new ApiFailure('conflict', 'This compilation has no plan.');
  lastRead = { id, plan: unpack(output.plan), topology };
  return lastRead;
}

export async function getConfigs(compilationId: string): Promise<DeviceConfigs> {
  const output = await database().compilationOutput.findUnique({
    where: { compilationId },
    select: { configs: true },
  });
  if (!output) throw notFound('compilation');
  return unpack(output.configs);
}
