import { PLACES } from '@/lib/api/deployments';
import type { Objective } from '@/lib/compiler/options';
import { audit, currentActor } from './audit';
import type { PackedResult } from './compile-jobs';
import type { StoredComposition } from './compositions';
import { database } from './database';
import {
  changeTree,
  type LiveBasis,
  markSettled,
  saveComposition,
  TreeMoved,
  type TreeState,
} from './delegation-trees';
import { requirePreflight } from './preflight';
import { pruneHistory } from './pruning/history';

export interface Settings {
  objective: Objective;
  timeLimitSeconds: number;
  gap: number;
}

/** Those of what is live or, failing that, those that the operator last chose. */
export async function findSettings({
  networkId,
  live,
}: TreeState): Promise<Pick<Settings, 'objective' | 'gap'> | undefined> {
  const row = await database().compilation.findFirst({
    where: { networkId, id: live?.compilationId },
    orderBy: { sequence: 'desc' },
    select: { objective: true, gap: true },
  });
  return row ? { ...row, objective: row.objective as Objective } : undefined;
}

export interface TenantsCompilation extends Required<PackedResult> {
  settings: Settings;
  /** Given if it sets aside other parts than the current composition, which it then replaces. */
  composition?: StoredComposition;
}

/**
 * Stores a compilation of the live revisions, and deploys it in place of what is live. It gives way,
 * with TreeMoved, to anything that an operator has asked for meanwhile.
 */
export async function deployForTenants(
  state: TreeState,
  live: LiveBasis,
  { settings, report, output, composition }: TenantsCompilation,
): Promise<void> {
  const { networkId } = state;
  const { topologyRevision, policyRevision, target } = live;
  const { id: compilationId } = await database().compilation.create({
    data: {
      ...{ networkId, topologyRevision, policyRevision, report, ...settings },
      keptFrom: live.pathsFrom,
      forTenants: true,
      state: 'done',
      output: { create: output },
    },
    select: { id: true },
  });
  try {
    if (target === 'live') await requirePreflight(networkId, compilationId);
    await changeTree(state, async (tx, now) => {
      if (now.isBusy || now.live?.id !== live.id) throw new TreeMoved();
      const compositionVersion =
        composition && (await saveComposition(tx, state, { basis: live, composition }));
      const settled = compositionVersion ? { compositionVersion, isUnfit: false } : {};
      await markSettled(tx, { ...state, ...settled }, 'deploying');
      const { id: deploymentId } = await tx.deployment.create({
        data: { networkId, compilationId, target, actor: currentActor() },
        select: { id: true },
      });
      const text = `Asked to deploy the tenants' changes under policy ${policyRevision} on ${PLACES[target]}.`;
      await audit(tx, networkId, { action: 'deployment.requested', text, deploymentId });
    });
  } catch (error) {
    await database().compilation.deleteMany({ where: { id: compilationId } });
    throw error;
  }
  // So that a tenant's script cannot fill the database.
  await pruneHistory(networkId);
}
