import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Compilation } from '@/lib/api/types';
import { DEFAULT_GAP, DEFAULT_TIME_LIMIT_SECONDS, type Objective } from '@/lib/compiler/options';
import type { Plan } from '@/lib/compiler/plan';
import type { Topology } from '@/lib/topology/model';
import { enqueue } from './compile-jobs';
import { changeNetwork, database, type Transaction } from './database';
import { type Packed, unpack } from './documents';
import type { Compilation as Row } from './generated/client';
import { getTopology } from './revisions';

export function toCompilation(row: Row): Compilation {
  return {
    id: row.id,
    topologyRevision: row.topologyRevision,
    policyRevision: row.policyRevision,
    objective: row.objective as Objective,
    gap: row.gap,
    keptFrom: row.keptFrom,
    state: row.state,
    progress: row.state === 'running' && row.progress ? unpack(row.progress) : null,
    report: row.report && unpack(row.report),
    error: row.error,
    createdAt: row.createdAt.toISOString(),
  };
}

interface CompilationRequest {
  objective?: Objective;
  timeLimitSeconds: number;
  gap: number;
  reoptimize: boolean;
}

/**
 * Queues a compilation of the newest revisions, in place of any that is unfinished. It keeps the
 * paths of the live deployment, unless it is to re-optimize or has another objective.
 */
export function requestCompilation(
  networkId: string,
  { topologyRevision, policyRevision, ...request }: CompilationRequest & Partial<Revisions>,
): Promise<Compilation> {
  return changeNetwork(networkId, (tx, newest) => {
    requireNewest('topology', newest.topologyRevision, topologyRevision);
    requireNewest('policy', newest.policyRevision, policyRevision);
    return queueCompilation(tx, networkId, newest, request);
  });
}

function requireNewest(what: string, newest: number, seen = newest): void {
  if (seen === newest) return;
  const message = `The ${what} is at revision ${newest}, not ${seen}. Look at the newest, and ask again.`;
  throw new ApiFailure('conflict', message);
}

type Revisions = Pick<Compilation, 'topologyRevision' | 'policyRevision'>;

/** The one that was last asked for. */
export async function lastObjective(
  tx: Transaction,
  networkId: string,
): Promise<Objective | undefined> {
  const last = await tx.compilation.findFirst({
    where: askedFor(networkId),
    orderBy: { sequence: 'desc' },
    select: { objective: true },
  });
  return last?.objective as Objective | undefined;
}

/** With the default settings and, unless it is given one, the last objective. */
export async function queueRecompilation(
  tx: Transaction,
  networkId: string,
  newest: Revisions,
  objective?: Objective,
): Promise<Compilation> {
  return queueCompilation(tx, networkId, newest, {
    objective: objective ?? (await lastObjective(tx, networkId)),
    timeLimitSeconds: DEFAULT_TIME_LIMIT_SECONDS,
    gap: DEFAULT_GAP,
    reoptimize: false,
  });
}

async function queueCompilation(
  tx: Transaction,
  networkId: string,
  newest: Revisions,
  { reoptimize, ...options }: CompilationRequest,
): Promise<Compilation> {
  await cancelUnfinished(tx, { networkId });
  const select = { id: true, objective: true };
  const deployment = await tx.deployment.findFirst({
    where: { networkId, state: 'live' },
    select: { compilation: { select }, replanned: { select } },
  });
  // After a failure, the paths that run are those of the plan that was made around it.
  const live = deployment?.replanned ?? deployment?.compilation;
  const objective = options.objective ?? live?.objective ?? 'shortest';
  const keptFrom = !reoptimize && live?.objective === objective ? live.id : null;
  const data = { networkId, ...newest, ...options, objective, keptFrom };
  const row = await tx.compilation.create({ data });
  await enqueue(tx, row.id);
  return toCompilation(row);
}

const askedFor = (networkId: string) => ({ networkId, replanOf: null, forTenants: false });

/**
 * The newest that an operator asked for. One that went live for the tenants stands in for it, if it
 * is that one with newer refinements.
 */
export async function findNewestCompilation(
  tx: Transaction,
  networkId: string,
): Promise<Compilation | null> {
  const asked = await tx.compilation.findFirst({
    where: askedFor(networkId),
    orderBy: { sequence: 'desc' },
    include: { deployments: { select: { id: true }, take: 1 } },
  });
  if (!asked) return null;
  const { topologyRevision, policyRevision, objective, sequence } = asked;
  const hasOwnPaths = asked.keptFrom === null && asked.deployments.length === 0;
  if (asked.state !== 'done' || hasOwnPaths) return toCompilation(asked);
  const newer = await tx.compilation.findFirst({
    where: {
      ...{ networkId, topologyRevision, policyRevision, objective, sequence: { gt: sequence } },
      forTenants: true,
      deployments: { some: { state: 'live' } },
    },
  });
  return toCompilation(newer ?? asked);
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

export async function getPackedPlan(
  networkId: string,
  id: string,
): Promise<{ plan: Packed; topology: Topology }> {
  const compilation = await database().compilation.findFirst({
    where: { id, networkId },
    select: { topologyRevision: true, output: { select: { plan: true } } },
  });
  if (!compilation) throw notFound('compilation');
  if (!compilation.output) throw new ApiFailure('conflict', 'This compilation has no plan.');
  const { topology } = await getTopology(networkId, compilation.topologyRevision);
  return { plan: compilation.output.plan, topology };
}

/** Someone who explores a plan asks for it at every click, and a plan never changes. */
let lastRead: { id: string; plan: Plan; topology: Topology } | undefined;

export async function getPlan(
  networkId: string,
  id: string,
): Promise<{ plan: Plan; topology: Topology }> {
  const exists = (await database().compilation.count({ where: { id, networkId } })) > 0;
  if (exists && lastRead?.id === id) return lastRead;
  const { plan, topology } = await getPackedPlan(networkId, id);
  lastRead = { id, plan: unpack(plan), topology };
  return lastRead;
}

export async function getPackedOutput(
  compilationId: string,
): Promise<{ plan: Packed; configs: Packed }> {
  const output = await database().compilationOutput.findUnique({
    where: { compilationId },
    select: { plan: true, configs: true },
  });
  if (!output) throw notFound('compilation');
  return output;
}
