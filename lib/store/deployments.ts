import type { Deployment, DeploymentDetail } from '@/lib/api/deployments';
import { notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import { database, type Transaction } from './database';
import { unpack } from './documents';
import type { Prisma } from './generated/client';
import { NUMBER_KEY, pager } from './pages';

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
  where: { networkId: string; state?: State | { in: State[] } },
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

/** Newest first. */
export async function listDeployments(
  networkId: string,
  request: PageRequest = {},
): Promise<Page<'deployments', Deployment>> {
  const { after, take, cut } = pager(NUMBER_KEY, request);
  if ((await database().network.count({ where: { id: networkId } })) === 0) {
    throw notFound('network');
  }
  const found = await database().deployment.findMany({
    where: { networkId, sequence: { lt: after } },
    orderBy: { sequence: 'desc' },
    take,
    ...SUMMARY,
  });
  const { rows, next } = cut(found, ({ sequence }) => sequence);
  return { deployments: rows.map(toDeployment), next };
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
