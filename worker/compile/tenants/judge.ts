import type { Acceptance } from '@/lib/api/delegations';
import { ApiFailure } from '@/lib/api/failure';
import type { Composition, Standing } from '@/lib/delegation/types';
import {
  findComposition,
  findCurrentComposition,
  type StoredComposition,
} from '@/lib/store/compositions';
import { database } from '@/lib/store/database';
import { acceptChange } from '@/lib/store/delegation-changes';
import type { TreeState } from '@/lib/store/delegation-trees';
import { beneath, listDelegated, type StoredDelegation } from '@/lib/store/delegations';
import { unpack } from '@/lib/store/documents';
import { answerProposal, type Change, type Proposal } from '@/lib/store/proposals';
import { getPackedRunning } from '@/lib/store/versions';
import { CompileCrash } from '../runner';
import { applyChange } from './apply-change';
import { compileTree, type Tools, type TreeCompilation } from './compile-tree';
import type { OnBasis } from './composer';
import { explainMisfit } from './explain';
import { isDeployable, partsOf } from './fallback';
import { setAsideIn } from './reconcile';

/** A tree as a change would leave it. */
interface Trial extends OnBasis {
  delegations: StoredDelegation[];
  delegation: StoredDelegation;
  standing: Standing;
}

const subjectOf = ({ kind }: Change): string => (kind === 'refine' ? 'refinement' : 'grant');

/**
 * Answers a proposal that holds, and throws an ApiFailure for one that does not. If it had to
 * compile, it gives the result, which is of the composition that it has stored.
 */
export async function judge(
  tools: Tools,
  state: TreeState,
  { id, dryRun }: Proposal,
  change: Change,
): Promise<TreeCompilation | undefined> {
  const before = await findCurrentComposition(database(), state);
  const trial = await tryOut(tools, state, change);
  const isOwnerOnly = change.kind === 'edit' && Object.keys(change.grant).length === 0;
  if (dryRun || !isOwnerOnly) requireHolding(trial, change, before);
  if (dryRun) {
    const { projection, capBps, guaranteeBps } = trial.standing;
    await answerProposal(id, { projection: projection!, capBps, guaranteeBps });
    return undefined;
  }
  const kind = await kindOfChange(tools, state, before, trial.composition);
  const compiled = kind === 'paths' ? await requireFit(tools, state, trial, change) : undefined;
  const composition = compiled
    ? unpack<StoredComposition>(compiled.packed!.composition!)
    : trial.composition;
  const { delegation, basis, standing } = trial;
  const { revision } = delegation;
  const acceptance = { revision, change: kind, diagnostics: standing.diagnostics };
  await acceptChange(state, id, { change, delegation, basis, composition, acceptance });
  return compiled;
}

async function tryOut({ composer }: Tools, state: TreeState, change: Change): Promise<Trial> {
  const treeVersion = state.version + 1;
  const stored = await listDelegated(state.networkId);
  const delegation = applyChange(stored, change, treeVersion);
  const delegations =
    change.kind === 'create'
      ? [...stored, delegation]
      : stored.map((one) => (one.id === change.id ? delegation : one));
  const setAside = await setAsideIn(state);
  const composed = await composer.compose(state, { treeVersion, delegations, setAside });
  if (!composed) {
    throw new ApiFailure('conflict', "The network's own policy has errors. Mend those first.");
  }
  const standing = composed.composition.standings.find(({ id }) => id === change.id)!;
  return { ...composed, delegations, delegation, standing };
}

function requireHolding(trial: Trial, change: Change, before: Composition | null): void {
  const { standing, delegations, composition } = trial;
  if (change.kind === 'refine') {
    if (change.text === null || standing.state === 'refined') return;
    if (standing.state !== 'void') throw refusal('This is no refinement', standing);
    throw new ApiFailure('conflict', 'This delegation is void, so it has nothing to refine.');
  }
  if (standing.state === 'void') throw refusal('This grant is refused', standing);
  // Of two siblings that clash it is the later that is void, whichever has changed.
  const wasVoid = new Set(before?.standings.flatMap((one) => (one.state === 'void' ? one.id : [])));
  const isVoid = new Map(composition.standings.map((one) => [one.id, one.state === 'void' && one]));
  for (const { id, name, parentId } of delegations) {
    const voided = parentId === trial.delegation.parentId && !wasVoid.has(id) && isVoid.get(id);
    if (voided) throw refusal(`This grant would leave ${name} void`, voided);
  }
}

function refusal(headline: string, { diagnostics }: Pick<Standing, 'diagnostics'>): ApiFailure {
  const cause = diagnostics.find(({ severity }) => severity === 'error')?.message;
  return new ApiFailure('invalid', `${headline}: ${cause}`, diagnostics);
}

/** A guarantee that rises needs a compile too, unless the live paths have room for it. */
async function kindOfChange(
  { composer }: Tools,
  { networkId }: TreeState,
  before: Composition | null,
  { text, outline, statements }: Composition,
): Promise<Acceptance['change']> {
  if (before?.text === text) return 'none';
  if (before?.outline !== outline) return 'paths';
  const rises = statements.some(
    ({ rates }, at) => rates && rates.minBps > before.statements[at].rates!.minBps,
  );
  if (!rises) return 'rates';
  const running = await getPackedRunning(networkId);
  if (!running) return 'paths';
  const deployed = await findComposition(running.deployment.compilationId);
  return deployed?.outline === outline && (await composer.ratesFit({ statements, running }))
    ? 'rates'
    : 'paths';
}

/** Those beneath the delegation give way to it, and what is set aside has another chance. */
async function requireFit(tools: Tools, state: TreeState, trial: Trial, change: Change) {
  const { policy, topology, delegations, composition } = trial;
  const lower = new Set(beneath(delegations, change.id).map(({ id }) => id));
  const aside = new Set(composition.setAside.map(({ id, part }) => `${id} ${part}`));
  const optional = partsOf(delegations).filter(
    ({ id, part }) => lower.has(id) || aside.has(`${id} ${part}`),
  );
  const headline = `The network cannot be compiled with this ${subjectOf(change)}`;
  const tree = { policy, topology, delegations, treeVersion: composition.treeVersion };
  const compiled = await compileTree(tools, state, tree, optional).catch((error) => {
    if (!(error instanceof CompileCrash)) throw error;
    const message = 'the compiler broke down on it\nuse fewer statements, or simpler ones';
    throw refusal(headline, { diagnostics: [{ severity: 'error', message }] });
  });
  if (isDeployable(compiled.report)) return compiled;
  const diagnostics = explainMisfit(compiled.report, composition, trial.delegation);
  const isOfText = change.kind === 'refine' && change.text !== null;
  throw refusal(headline, {
    diagnostics: diagnostics.map((one) =>
      isOfText ? one : { severity: one.severity, message: one.message },
    ),
  });
}
