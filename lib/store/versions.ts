import type { Deployment } from '@/lib/api/deployments';
import type { Topology } from '@/lib/topology/model';
import { database } from './database';
import { findDeployment } from './deployments';
import type { Packed } from './documents';
import { type Ownership, OwnershipLost } from './ownership';
import { getTopology } from './revisions';

/** How the negotiators have changed a deployment's rates. */
export interface Tuning {
  /** Those of each statement that no longer has the compiled ones. */
  rates: Packed;
  /** The one that they keep to, if that is not the compilation's. */
  composition?: Packed;
}

/** A deployment's renumbered configs, and the plan that they carry out. */
export interface PackedVersion {
  topology: Topology;
  configs: Packed;
  plan: Packed;
  /** What the checker proved of the configs' rates. */
  ledger?: Packed;
  /** It is not part of `configs`. No device holds a higher rate than it gives. */
  tuning?: Tuning;
  /** Nodes that may have held lower ones, when this was read. */
  unsettled?: string[];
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
    tuning: version.tuning
      ? { rates: version.tuning, composition: version.composition ?? undefined }
      : undefined,
    unsettled: version.unsettled,
  };
}

/** What is left out stays as it is. This may come every second, so no process is told of it. */
export async function saveTuning(
  { networkId, epoch }: Ownership,
  deploymentId: string,
  unsettled: string[],
  tuning?: Tuning,
): Promise<void> {
  const saved = await database().$executeRaw`
    WITH network AS MATERIALIZED (
      SELECT id FROM "Network" WHERE id = ${networkId}::uuid FOR KEY SHARE),
    owned AS MATERIALIZED (
      SELECT FROM "DeviceStatus" s JOIN network ON network.id = s."networkId"
      WHERE epoch = ${epoch} FOR SHARE OF s)
    UPDATE "DeploymentVersion" SET unsettled = ${unsettled}::text[],
      tuning = coalesce(${tuning?.rates ?? null}::bytea, tuning),
      composition = coalesce(${tuning?.composition ?? null}::bytea, composition)
    FROM owned WHERE "deploymentId" = ${deploymentId}::uuid`;
  if (saved === 0) throw new OwnershipLost();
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
