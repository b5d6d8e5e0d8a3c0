import { ApiFailure } from '@/lib/api/failure';
import type { Compilation, Deployment } from '@/lib/api/types';
import type { TargetKind } from '@/lib/deploy/target';
import { currentActor } from './audit';
import { getCompilation } from './compilations';
import { changeNetwork, database, recordIfCurrent, type Transaction } from './database';
import { storableMessage, unpack } from './documents';
import type { Prisma } from './generated/client';
import { getCapabilities } from './processes';

type State = Deployment['state'];

const ACTIVE = { in: ['pending', 'applying', 'live', 'withdrawing'] satisfies State[] };
const REVISIONS = {
  compilation: { select: { topologyRevision: true, policyRevision: true } },
} as const;

function toDeployment(row: Prisma.DeploymentGetPayload<{ include: typeof REVISIONS }>): Deployment {
  const { id, compilationId, compilation, target, reason, actor, state, error } = row;
  return {
    id,
    compilationId,
    ...compilation,
    target,
    reason,
    actor,
    state,
    step: row.step as Deployment['step'],
    error,
    replan: row.replan && unpack(row.replan),
    createdAt: row.createdAt.toISOString(),
    endedAt: row.endedAt?.toISOString() ?? null,
  };
}

/** The newest that matches. */
export async function findDeployment(
  tx: Transaction,
  where: { networkId: string; state?: State },
): Promise<Deployment | null> {
  const orderBy = { sequence: 'desc' } as const;
  const row = await tx.deployment.findFirst({ where, orderBy, include: REVISIONS });
  return row && toDeployment(row);
}

export async function requestDeployment(
  networkId: string,
  request: { compilationId: string; target: TargetKind },
): Promise<Deployment> {
  requireDeployable(await getCompilation(networkId, request.compilationId));
  if (request.target === 'lab') {
    const { lab } = await getCapabilities();
    if (!lab.available) {
      throw new ApiFailure('conflict', `The lab cannot run. It needs: ${lab.needs.join('; ')}`);
    }
  }
  return changeNetwork(networkId, async (tx) => {
    await move(tx, { networkId }, ['pending'], 'superseded');
    const data = { networkId, ...request, actor: currentActor() };
    return toDeployment(await tx.deployment.create({ data, include: REVISIONS }));
  });
}

function requireDeployable({ state, report }: Compilation): void {
  const refuse = (reason: string) =>
    new ApiFailure('conflict', `This compilation cannot be deployed: ${reason}`);
  if (!report) throw refuse(`its state is ${state}, so it has no plan.`);
  if (report.status !== 'optimal' && report.status !== 'feasible') {
    throw refuse(`its result is ${report.status}, so it has no plan.`);
  }
  if (report.unenforced.length > 0) throw refuse(report.unenforced.join('\n'));
}

export function requestWithdrawal(networkId: string): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
    await move(tx, { networkId }, ['pending'], 'withdrawn');
    await move(tx, { networkId }, ['applying', 'live'], 'withdrawing');
    await tx.traffic.deleteMany({ where: { networkId } });
  });
}

export async function networksToDrive(): Promise<string[]> {
  const rows = await database().deployment.groupBy({ by: 'networkId', where: { state: ACTIVE } });
  return rows.map((row) => row.networkId);
}

/** Those that are running or wait for the deployer, oldest first. */
export async function activeDeployments(networkId: string): Promise<Deployment[]> {
  const rows = await database().deployment.findMany({
    where: { networkId, state: ACTIVE },
    orderBy: { sequence: 'asc' },
    include: REVISIONS,
  });
  return rows.map(toDeployment);
}

export function markApplying(networkId: string, id: string): Promise<boolean> {
  return recordIfCurrent(networkId, (tx) => move(tx, { id }, ['pending', 'applying'], 'applying'));
}

/** At most one deployment of a network is live. */
export function markLive(networkId: string, id: string): Promise<boolean> {
  return recordIfCurrent(networkId, async (tx) => {
    const moved = await move(tx, { id }, ['applying'], 'live');
    if (moved.count > 0) await move(tx, { networkId, id: { not: id } }, ['live'], 'superseded');
    return moved;
  });
}

export function markFailed(networkId: string, id: string, message: string): Promise<boolean> {
  return recordIfCurrent(networkId, async (tx) => {
    const moved = await move(tx, { id }, ['applying', 'live'], 'failed', storableMessage(message));
    if (!(await findDeployment(tx, { networkId, state: 'live' }))) {
      await tx.traffic.deleteMany({ where: { networkId } });
    }
    return moved;
  });
}

export function markWithdrawn(networkId: string, id: string): Promise<boolean> {
  return recordIfCurrent(networkId, (tx) => move(tx, { id }, ['withdrawing'], 'withdrawn'));
}

function move(
  tx: Transaction,
  where: Prisma.DeploymentWhereInput,
  from: State[],
  to: State,
  error?: string,
) {
  return tx.deployment.updateMany({
    where: { ...where, state: { in: from } },
    data: { state: to, error },
  });
}
