import { ApiFailure, notFound } from '@/lib/api/failure';
import { MAX_TRAFFIC_FLOWS, type Traffic } from '@/lib/api/types';
import type { TrafficFlow } from '@/lib/deploy/target';
import { changeNetwork, database, recordIfCurrent, type Transaction } from './database';
import { findDeployment } from './deployments';
import { pack, storableMessage, unpack } from './documents';
import type { Traffic as Row } from './generated/client';
import { getTopology } from './revisions';

type NewTraffic = Omit<TrafficFlow, 'id'>;

function toTraffic({ id, document, state, error }: Row): Traffic {
  return { id, ...unpack<NewTraffic>(document), state, error };
}

export async function listTraffic(
  networkId: string,
  tx: Transaction = database(),
): Promise<Traffic[]> {
  const rows = await tx.traffic.findMany({ where: { networkId }, orderBy: { sequence: 'asc' } });
  return rows.map(toTraffic);
}

/** Traffic may be asked for as soon as a deployment is. It starts when that is live. */
export function addTraffic(networkId: string, flow: NewTraffic): Promise<Traffic> {
  return changeNetwork(networkId, async (tx) => {
    const deployment =
      (await findDeployment(tx, { networkId, state: 'pending' })) ??
      (await findDeployment(tx, { networkId, state: 'applying' })) ??
      (await findDeployment(tx, { networkId, state: 'live' }));
    if (!deployment) throw new ApiFailure('conflict', 'Deploy the network before sending traffic.');
    if (deployment.target === 'live') {
      const message = 'Merlin sends no test traffic on live devices. Send it from the hosts.';
      throw new ApiFailure('conflict', message);
    }
    const { topology } = await getTopology(networkId, deployment.topologyRevision, tx);
    for (const name of [flow.src, flow.dst]) {
      if (topology.nodes.some((node) => node.kind === 'host' && node.name === name)) continue;
      throw new ApiFailure('invalid', `The deployed topology has no host named "${name}".`);
    }
    if ((await tx.traffic.count({ where: { networkId } })) >= MAX_TRAFFIC_FLOWS) {
      const message = `A network carries at most ${MAX_TRAFFIC_FLOWS} test flows. Stop one first.`;
      throw new ApiFailure('conflict', message);
    }
    return toTraffic(await tx.traffic.create({ data: { networkId, document: pack(flow) } }));
  });
}

export function removeTraffic(networkId: string, id: string): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
    const { count } = await tx.traffic.deleteMany({ where: { id, networkId } });
    if (count === 0) throw notFound('traffic');
  });
}

/** It is running, unless there is an error. */
export async function markTraffic(networkId: string, id: string, error?: string): Promise<void> {
  const data =
    error === undefined
      ? { state: 'running' as const }
      : { state: 'failed' as const, error: storableMessage(error) };
  await recordIfCurrent(networkId, (tx) => tx.traffic.updateMany({ where: { id }, data }));
}
