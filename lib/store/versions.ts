import type { Deployment } from '@/lib/api/deployments';
import type { Plan } from '@/lib/compiler/plan';
import type { Topology } from '@/lib/topology/model';
import type { Version } from '@/lib/update/version';
import { database } from './database';
import { findDeployment } from './deployments';
import { type Packed, unpack } from './documents';
import { getTopology } from './revisions';

/** A deployment's renumbered configs, and the plan that they carry out. */
export interface PackedVersion {
  topology: Topology;
  configs: Packed;
  plan: Packed;
  /** What the checker proved of the configs' rates. */
  ledger?: Packed;
}

/** A deployment has one from when it passes the checker until it no longer runs. */
export async function findPackedVersion(
  networkId: string,
  { id, compilationId, replan, topologyRevision }: Deployment,
): Promise<PackedVersion | undefined> {
  const [version, output] = await Promise.all([
    database().deploymentVersion.findUnique({ where: { deploymentId: id } }),
    database().compilationOutput.findUnique({
      where: { compilationId: replan?.compilationId ?? compilationId },
      select: { plan: true },
    }),
  ]);
  if (!version || !output) return undefined;
  const { topology } = await getTopology(networkId, topologyRevision);
  return {
    topology,
    configs: version.configs,
    plan: output.plan,
    ledger: version.ledger ?? undefined,
  };
}

/** What is live on a network, still packed, for a thread. */
export async function getPackedRunning(
  networkId: string,
): Promise<(PackedVersion & { deployment: Deployment }) | null> {
  for (let replacedId: string | undefined; ;) {
    const deployment = await findDeployment(database(), { networkId, state: 'live' });
    if (!deployment || deployment.id === replacedId) return null;
    const packed = await findPackedVersion(networkId, deployment);
    if (packed) return { deployment, ...packed };
    replacedId = deployment.id;
  }
}

/** What is live on a network. */
export async function getRunning(
  networkId: string,
): Promise<{ deployment: Deployment; version: Version; plan: Plan } | null> {
  const running = await getPackedRunning(networkId);
  if (!running) return null;
  const { deployment, topology, configs, plan } = running;
  return { deployment, version: { topology, configs: unpack(configs) }, plan: unpack(plan) };
}
