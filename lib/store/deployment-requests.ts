import { type Deployment, MAX_PENDING_DEPLOYMENTS, PLACES } from '@/lib/api/deployments';
import { ApiFailure } from '@/lib/api/failure';
import type { Compilation } from '@/lib/api/types';
import { listOf } from '@/lib/common/words';
import type { TargetKind } from '@/lib/deploy/target';
import { audit, currentActor } from './audit';
import { getCompilation } from './compilations';
import { changeNetwork, type Transaction } from './database';
import { ACTIVE, getDeployment, move, toDeployment } from './deployments';
import { getDeviceStatus } from './device-status';
import { requirePreflight } from './preflight';
import { getCapabilities } from './processes';

/** It runs after all that were asked for before it. */
export async function requestDeployment(
  networkId: string,
  { compilationId, target }: { compilationId: string; target: TargetKind },
  reason: 'deploy' | 'return' = 'deploy',
): Promise<Deployment> {
  const compilation = await getCompilation(networkId, compilationId);
  requireDeployable(compilation);
  if (target === 'lab') await requireLab();
  if (target === 'live') await requirePreflight(networkId, compilationId);
  return changeNetwork(networkId, async (tx) => {
    const active = await activeStates(tx, networkId);
    if (target !== 'live') await requireOffLiveDevices(tx, networkId, active);
    const waiting = active.filter(({ state }) => state === 'pending').length;
    if (waiting >= MAX_PENDING_DEPLOYMENTS) {
      const message = `${waiting} deployments are waiting already. Wait for them, or withdraw.`;
      throw new ApiFailure('conflict', message);
    }
    const data = { networkId, compilationId, target, reason, actor: currentActor() };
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

export async function requestReturn(networkId: string, id: string): Promise<Deployment> {
  return requestDeployment(networkId, await getDeployment(networkId, id), 'return');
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

export function requestWithdrawal(networkId: string): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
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
