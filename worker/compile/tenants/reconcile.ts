// Level-triggered: each step looks only at what is stored, so a step that is lost is taken again.
import { ApiFailure } from '@/lib/api/failure';
import type { Composition } from '@/lib/delegation/types';
import {
  findComposition,
  findCurrentComposition,
  type SetAside,
  type StoredComposition,
} from '@/lib/store/compositions';
import { database } from '@/lib/store/database';
import { deployForTenants } from '@/lib/store/delegation-deployments';
import * as trees from '@/lib/store/delegation-trees';
import { listDelegated } from '@/lib/store/delegations';
import { pack, unpack } from '@/lib/store/documents';
import { getPolicy, getTopology } from '@/lib/store/revisions';
import { CompileCrash } from '../runner';
import { compileTree, type Tools, type TreeCompilation } from './compile-tree';
import { isDeployable, partsOf } from './fallback';

const deployedOf = async ({ live }: trees.TreeState): Promise<StoredComposition | null> =>
  live && findComposition(live.compilationId);

/** What a compile has found not to fit holds until another compile, or another basis. */
export async function setAsideIn(state: trees.TreeState): Promise<SetAside[]> {
  const source = state.hasNewBasis ? deployedOf(state) : findCurrentComposition(database(), state);
  return (await source)?.setAside ?? [];
}

/** Makes the current composition that of the basis and the delegations as they are now. */
export async function recompose({ composer }: Tools, state: trees.TreeState): Promise<void> {
  const { networkId, version: treeVersion } = state;
  const [delegations, deployed, setAside] = await Promise.all([
    listDelegated(networkId),
    deployedOf(state),
    setAsideIn(state),
  ]);
  const isPlain = delegations.length === 0 && !state.negotiates && !deployed;
  const composed = isPlain
    ? undefined
    : await composer.compose(state, { treeVersion, delegations, setAside });
  if (!composed && delegations.length > 0) {
    throw new ApiFailure('conflict', "The network's own policy has errors.");
  }
  await trees.changeTree(state, async (tx) => {
    if (state.live && !deployed && composed && composed.composition.text === composed.policy) {
      await trees.addComposition(tx, state.live.compilationId, composed.composition);
    }
    await trees.saveComposition(tx, state, composed ?? { basis: null, composition: null });
    if (state.hasNewBasis) await trees.saveLiveVersion(tx, networkId, deployed?.treeVersion ?? 0);
  });
}

/** A delegation that was removed and made again has the same statements, but they are another's. */
function follows(deployed: Composition, current: Composition, isUnfit: boolean): boolean {
  const isAlike =
    current.text === deployed.text || (current.outline === deployed.outline && !isUnfit);
  return (
    isAlike && current.statements.every(({ owner }, at) => owner === deployed.statements[at].owner)
  );
}

/** Deploys the current composition, unless the deployer can follow it by changing rates alone. */
export async function bringInStep(
  tools: Tools,
  state: trees.TreeState,
  live: trees.LiveBasis,
  compiled?: TreeCompilation,
): Promise<void> {
  const current = await findCurrentComposition(database(), state);
  const deployed = await deployedOf(state);
  const isUnfit = state.isUnfit || compiled !== undefined;
  if (!current || (deployed && follows(deployed, current, isUnfit)))
    return trees.changeTree(state, (tx) => trees.markSettled(tx, state, 'in step'));
  try {
    const { report, packed, settings, setAside } = compiled ?? (await compile(tools, state, live));
    if (!packed?.composition || !isDeployable(report)) {
      const error = report.diagnostics.find(({ severity }) => severity === 'error');
      return await trees.markStuck(state, error?.message ?? report.unenforced.join('\n'));
    }
    const isOther = JSON.stringify(setAside) !== JSON.stringify(current.setAside);
    await deployForTenants(state, live, {
      settings,
      report: pack(report),
      output: packed,
      composition: isOther ? unpack(packed.composition) : undefined,
    });
  } catch (error) {
    if (!(error instanceof CompileCrash || error instanceof ApiFailure)) throw error;
    await trees.markStuck(state, error.message);
  }
}

async function compile(tools: Tools, state: trees.TreeState, basis: trees.Basis) {
  const { networkId, version: treeVersion } = state;
  const [{ topology }, { text: policy }, delegations] = await Promise.all([
    getTopology(networkId, basis.topologyRevision),
    getPolicy(networkId, basis.policyRevision),
    listDelegated(networkId),
  ]);
  const tree = { policy, topology, treeVersion, delegations };
  return compileTree(tools, state, tree, partsOf(delegations));
}
