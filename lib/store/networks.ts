import { z } from 'zod';
import { notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import type { Network, NetworkSummary } from '@/lib/api/types';
import type { Topology } from '@/lib/topology/model';
import { audit, currentActor } from './audit';
import { findNewestCompilation } from './compilations';
import { changeNetwork, database } from './database';
import { requireOffLiveDevices } from './deployment-requests';
import { findDeployment } from './deployments';
import { getDeviceStatus } from './device-status';
import { pack } from './documents';
import { pager, TEXT_KEY } from './pages';
import { getPolicy, getTopology, topologyColumns } from './revisions';
import { listTraffic } from './traffic';

export interface NewNetwork {
  name: string;
  topology: Topology;
  policy: string;
  exampleId?: string;
}

export async function createNetwork(network: NewNetwork): Promise<Network> {
  const { id } = await database().network.create({
    data: {
      name: network.name,
      exampleId: network.exampleId,
      topologies: { create: { revision: 1, ...topologyColumns(network.topology) } },
      policies: { create: { revision: 1, document: pack(network.policy), author: currentActor() } },
    },
  });
  return getNetwork(id);
}

const NAME_AND_ID = z.tuple([TEXT_KEY, z.uuid()]);

/** By name, and not by the last change, which would move a network while the pages are read. */
export async function listNetworks(
  request: PageRequest & { name?: string } = {},
): Promise<Page<'networks', NetworkSummary>> {
  const { after, take, cut } = pager(NAME_AND_ID, request);
  const [lastName, lastId] = after ?? [null, null];
  const wanted = request.name ?? null;
  const found = await database().$queryRaw<
    (NetworkSummary['counts'] & Pick<NetworkSummary, 'id' | 'name' | 'liveOn'> & { at: Date })[]
  >`SELECT n.id, n.name, n."updatedAt" AS at, t.switches, t.hosts, t.middleboxes, t.links,
      (SELECT target::text FROM "Deployment" WHERE "networkId" = n.id AND state = 'live') AS "liveOn"
    FROM "Network" n
    JOIN "TopologyRevision" t ON t."networkId" = n.id AND t.revision = n."topologyRevision"
    WHERE (${wanted}::text IS NULL OR n.name = ${wanted})
      AND (${lastId}::uuid IS NULL OR (n.name, n.id) > (${lastName}::text, ${lastId}::uuid))
    ORDER BY n.name, n.id LIMIT ${take}`;
  const { rows, next } = cut(found, ({ name, id }) => [name, id]);
  const networks = rows.map(({ id, name, at, liveOn, ...counts }) => ({
    id,
    name,
    updatedAt: at.toISOString(),
    counts,
    liveOn,
  }));
  return { networks, next };
}

/** Read from one snapshot, so that its parts agree. */
export function getNetwork(networkId: string): Promise<Network> {
  return database().$transaction(
    async (tx) => {
      const row = await tx.network.findUnique({ where: { id: networkId } });
      if (!row) throw notFound('network');
      return {
        id: row.id,
        name: row.name,
        exampleId: row.exampleId,
        topology: await getTopology(networkId, row.topologyRevision, tx),
        policy: await getPolicy(networkId, row.policyRevision, tx),
        compilation: await findNewestCompilation(tx, networkId),
        deployment: await findDeployment(tx, { networkId }),
        live: await findDeployment(tx, { networkId, state: 'live' }),
        devices: await getDeviceStatus(networkId, tx),
        autoRepair: row.autoRepair,
        traffic: await listTraffic(networkId, tx),
      };
    },
    { isolationLevel: 'RepeatableRead' },
  );
}

export async function editNetwork(
  id: string,
  data: { name?: string; autoRepair?: boolean },
): Promise<Network> {
  await changeNetwork(id, async (tx) => {
    const before = await tx.network.findUniqueOrThrow({ where: { id } });
    const { autoRepair } = await tx.network.update({ where: { id }, data });
    if (autoRepair === before.autoRepair) return;
    const text = `Turned automatic repair ${autoRepair ? 'on' : 'off'}.`;
    await audit(tx, id, { action: 'repair.configured', text });
  });
  return getNetwork(id);
}

/** Its deployer and worker hear of it, find nothing wanted, and stop. Abandoned devices keep what they hold. */
export async function deleteNetwork(id: string, abandon = false): Promise<void> {
  await changeNetwork(id, async (tx) => {
    if (!abandon) await requireOffLiveDevices(tx, id);
    await tx.network.delete({ where: { id } });
  });
}
