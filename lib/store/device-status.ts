import type { Deployment, DeviceStatus } from '@/lib/api/deployments';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { listOf } from '@/lib/common/words';
import { nameLinks, without } from '@/lib/deploy/failures';
import { linksBetween } from '@/lib/deploy/links';
import { audit } from './audit';
import { changeNetwork, database, type Transaction } from './database';
import { activeDeployments, findDeployment } from './deployments';
import { unpack } from './documents';
import type { DeviceStatus as Row } from './generated/client';
import { getTopology } from './revisions';

export function toDeviceStatus(row: Row | null): DeviceStatus {
  return {
    downLinks: row?.downLinks ?? [],
    cutLinks: row?.cutLinks ?? [],
    behind: row?.behind ? unpack(row.behind) : [],
    drift: row?.drift ? unpack(row.drift) : null,
    driftRequest: row?.driftRequest ?? null,
  };
}

export async function getDeviceStatus(
  networkId: string,
  tx: Transaction = database(),
): Promise<DeviceStatus> {
  return toDeviceStatus(await tx.deviceStatus.findUnique({ where: { networkId } }));
}

async function requireLive(tx: Transaction, networkId: string): Promise<Deployment> {
  const live = await findDeployment(tx, { networkId, state: 'live' });
  if (!live) throw new ApiFailure('conflict', 'Nothing is live. Deploy the network first.');
  return live;
}

/** A repair reads the devices too, so a check never takes its place. */
export function requestDriftWork(networkId: string, work: 'check' | 'repair'): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
    await requireLive(tx, networkId);
    const { driftRequest } = await getDeviceStatus(networkId, tx);
    await tx.deviceStatus.updateMany({
      where: { networkId },
      data: {
        driftRequest: driftRequest === 'repair' ? 'repair' : work,
        driftRequests: { increment: 1 },
      },
    });
    if (work === 'check') return;
    await audit(tx, networkId, { action: 'repair.requested', text: 'Asked to repair drift.' });
  });
}

/** Links that run beside it, between the same two nodes, go with it. */
export function requestLinkState(networkId: string, index: number, up: boolean): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
    const live = await requireLive(tx, networkId);
    if (live.target === 'live') {
      const message = 'Links can be failed on the simulator and the lab, and not on live devices.';
      throw new ApiFailure('conflict', message);
    }
    const { topology } = await getTopology(networkId, live.topologyRevision, tx);
    if (index >= topology.links.length) throw notFound('link in the deployed topology');
    const before = (await getDeviceStatus(networkId, tx)).cutLinks;
    if (before.includes(index) !== up) return;
    const { a, b } = topology.links[index];
    const bundle = linksBetween(topology, a, b);
    const cutLinks = up ? without(before, bundle) : [...before, ...bundle];
    await tx.deviceStatus.updateMany({ where: { networkId }, data: { cutLinks } });
    await audit(tx, networkId, {
      action: up ? 'link.mended' : 'link.cut',
      text: `${up ? 'Mended' : 'Cut'} the link ${nameLinks(topology, [index])}.`,
    });
  });
}

export function forgetNodesBehind(networkId: string): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
    if ((await activeDeployments(networkId, tx)).length > 0) {
      const message = 'Nodes can be forgotten only when nothing is deployed. Withdraw first.';
      throw new ApiFailure('conflict', message);
    }
    const nodes = (await getDeviceStatus(networkId, tx)).behind.map(({ node }) => node);
    if (nodes.length === 0) return;
    await tx.deviceStatus.updateMany({ where: { networkId }, data: { behind: null } });
    const text = `Forgot ${listOf(nodes, 20)}, which may still hold this network's rules.`;
    await audit(tx, networkId, { action: 'nodes.forgotten', text });
  });
}
