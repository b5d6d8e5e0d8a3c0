import { type Deployment, type DeploymentDetail, PAGE_SIZE } from '@/lib/api/deployments';
import { notFound } from '@/lib/api/failure';
import { database, type Transaction } from './database';
import { unpack } from './documents';
import type { Prisma } from './generated/client';

export type State = Deployment['state'];

/** Those that are running, or wait for the deployer. */
export const ACTIVE: State[] = ['pending', 'applying', 'live', 'withdrawing'];

/** What `toDeployment` needs of a row. */
export const SUMMARY = {
  include: { compilation: { select: { topologyRevision: true, policyRevision: true } } },
  omit: { devices: true },
} as const;

export function toDeployment(row: Prisma.DeploymentGetPayload<typeof SUMMARY>): Deployment {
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
  const row = await tx.deployment.findFirst({ where, orderBy: { sequence: 'desc' }, ...SUMMARY });
  return row && toDeployment(row);
}

export async function getDeployment(networkId: string, id: string): Promise<DeploymentDetail> {
  const { include } = SUMMARY;
  const row = await database().deployment.findFirst({ where: { id, networkId }, include });
  if (!row) throw notFound('deployment');
  return { ...toDeployment(row), devices: row.devices ? unpack(row.devices) : [] };
}

/** A page, newest first. `next` is the `before` of the page after it. */
export async function listDeployments(
  networkId: string,
  before?: number,
): Promise<{ deployments: Deployment[]; next: number | null }> {
  if ((await database().network.count({ where: { id: networkId } })) === 0) {
    throw notFound('network');
  }
  const rows = await database().deployment.findMany({
    where: { networkId, sequence: { lt: before } },
    orderBy: { sequence: 'desc' },
    take: PAGE_SIZE + 1,
    ...SUMMARY,
  });
  return {
    deployments: rows.slice(0, PAGE_SIZE).map(toDeployment),
    next: rows.length > PAGE_SIZE ? rows[PAGE_SIZE - 1].sequence : null,
  };
}

/** Oldest first. */
export async function activeDeployments(
  networkId: string,
  tx: Transaction = database(),
): Promise<Deployment[]> {
  const rows = await tx.deployment.findMany({
    where: { networkId, state: { in: ACTIVE } },
    orderBy: { sequence: 'asc' },
    ...SUMMARY,
  });
  return rows.map(toDeployment);
}

export async function networksToDrive(): Promise<string[]> {
  const rows = await database().$queryRaw<{ networkId: string }[]>`
    SELECT "networkId" FROM "Deployment" WHERE state = ANY (${ACTIVE}::"DeploymentState"[])
    UNION SELECT "networkId" FROM "DeviceStatus" WHERE behind IS NOT NULL`;
  return rows.map((row) => row.networkId);
}

/** Changes those that match and are in one of the states `from`, and tells whether there were any. */
export async function move(
  tx: Transaction,
  where: Prisma.DeploymentWhereInput,
  from: State[],
  data: Prisma.DeploymentUncheckedUpdateManyInput,
): Promise<boolean> {
  const moved = await tx.deployment.updateMany({ where: { ...where, state: { in: from } }, data });
  return moved.count > 0;
}
