import {
  type DeployGuards,
  type Deployment,
  MAX_PENDING_DEPLOYMENTS,
  PLACES,
} from '@/lib/api/deployments';
import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Compilation } from '@/lib/api/types';
import { listOf } from '@/lib/common/words';
import type { TargetKind } from '@/lib/deploy/target';
import { audit, currentActor } from './audit';
import { getCompilation } from './compilations';
import { changeNetwork, database, type Transaction } from './database';
import { ACTIVE, findDeployment, getDeployment, move, SUMMARY, toDeployment } from './deployments';
import { getDeviceStatus } from './device-status';
import { requirePreflight } from './preflight';
import { getCapabilities } from './processes';

type DeployRequest = DeployGuards & { compilationId: string; target: TargetKind };

/** It runs after all that were asked for before it. */
export async function requestDeployment(
  networkId: string,
  request: DeployRequest,
  reason: 'deploy' | 'return' = 'deploy',
): Promise<Deployment> {
  const { id, compilationId, target, baseDeploymentId } = request;
  // What has happened since the first request is no reason to refuse its repeat.
  const earlier = await findRepeated(database(), networkId, request);
  if (earlier) return earlier;
  const compilation = await getCompilation(networkId, compilationId);
  requireDeployable(compilation);
  if (target === 'lab') await requireLab();
  if (target === 'live') await requirePreflight(networkId, compilationId);
  return changeNetwork(networkId, async (tx) => {
    const meanwhile = await findRepeated(tx, networkId, request);
    if (meanwhile) return meanwhile;
    // Pruning takes the network's lock too, so it cannot come between this and the new row.
    if ((await tx.compilation.count({ where: { id: compilationId } })) === 0) {
      throw notFound('compilation');
    }
    await requireBase(tx, networkId, baseDeploymentId);
    const active = await activeStates(tx, networkId);
    if (target !== 'live') await requireOffLiveDevices(tx, networkId, active);
    const waiting = active.filter(({ state }) => state === 'pending').length;
    if (waiting >= MAX_PENDING_DEPLOYMENTS) {
      const message = `${waiting} deployments are waiting already. Wait for them, or withdraw.`;
      throw new ApiFailure('conflict', message);
    }
    const data = { id, networkId, compilationId, target, reason, actor: currentActor() };
    const { policyRevision, topologyRevision } = compilation;
    const row = await tx.deployment.create({ data });
    const deployment = toDeployment({ ...row, compilation: { policyRevision, topologyRevision } });
    const verb = reason === 'return' ? 'return to' : 'deploy';
    const what = `policy ${policyRevision} and topology ${topologyRevision}`;
    await audit(tx, networkId, {
      action: 'deployment.requested',
      text: `Asked to ${verb} ${what} on ${PLACES[target]}.`,
      deploymentId: deployment.id,
    });
    return deployment;
  });
}

export async function requestReturn(
  networkId: string,
  earlierId: string,
  guards: DeployGuards = {},
): Promise<Deployment> {
  const { compilationId, target } = await getDeployment(networkId, earlierId);
  return requestDeployment(networkId, { compilationId, target, ...guards }, 'return');
}

async function findRepeated(
  tx: Transaction,
  networkId: string,
  { id, compilationId, target }: DeployRequest,
): Promise<Deployment | undefined> {
  const row = id && (await tx.deployment.findUnique({ where: { id }, ...SUMMARY }));
  if (!row) return undefined;
  if (row.networkId === networkId && row.compilationId === compilationId && row.target === target) {
    return toDeployment(row);
  }
  throw new ApiFailure('conflict', 'id: another deployment has this id. Give each a new one.');
}

/** One that waits counts, since it will have run by the time that this request's turn comes. */
async function requireBase(tx: Transaction, networkId: string, baseId?: string | null) {
  if (baseId === undefined) return;
  const state = { in: ACTIVE.filter((one) => one !== 'withdrawing') };
  const newest = await findDeployment(tx, { networkId, state });
  if ((newest?.id ?? null) === baseId) return;
  const now = newest
    ? `policy ${newest.policyRevision} is ${newest.state} on ${PLACES[newest.target]}, ` +
      `by ${newest.actor} (deployment ${newest.id})`
    : 'nothing is running';
  throw new ApiFailure('conflict', `What runs has changed: ${now}. Look at that, and ask again.`);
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

async function requireLab(): Promise<void> {
  const { lab } = await getCapabilities();
  if (lab.available) return;
  throw new ApiFailure('conflict', `The lab cannot run. It needs: ${lab.needs.join('; ')}`);
}

function activeStates(tx: Transaction, networkId: string) {
  const where = { networkId, state: { in: ACTIVE } };
  return tx.deployment.findMany({ where, select: { state: true, target: true } });
}

/** Refuses what would leave rules on live devices with nobody to remove them. */
export async function requireOffLiveDevices(
  tx: Transaction,
  networkId: string,
  active?: Pick<Deployment, 'target'>[],
): Promise<void> {
  active ??= await activeStates(tx, networkId);
  if (active.some(({ target }) => target === 'live')) {
    const message = 'This network is deployed on live devices. Withdraw it from them first.';
    throw new ApiFailure('conflict', message);
  }
  if (active.length > 0) return;
  const { behind } = await getDeviceStatus(networkId, tx);
  if (behind.length === 0) return;
  throw new ApiFailure(
    'conflict',
    `This network's rules may still be on ${listOf(behind.map(({ node }) => node))}. ` +
      'They are removed when the agents are back. If those are gone for good, forget the nodes.',
  );
}

export function requestWithdrawal(
  networkId: string,
  baseDeploymentId?: string | null,
): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
    await requireBase(tx, networkId, baseDeploymentId);
    const hadWaiting = await move(tx, { networkId }, ['pending'], { state: 'withdrawn' });
    const wasRunning = await move(tx, { networkId }, ['applying', 'live'], {
      state: 'withdrawing',
      step: null,
    });
    await tx.traffic.deleteMany({ where: { networkId } });
    if (!hadWaiting && !wasRunning) return;
    const text = 'Asked to withdraw everything.';
    await audit(tx, networkId, { action: 'withdrawal.requested', text });
  });
}
