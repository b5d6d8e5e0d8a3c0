// What the compile worker reads and writes to keep a network's composition current.
import type { Deployment } from '@/lib/api/deployments';
import { audit } from './audit';
import { type StoredComposition, toStance, unfitKey } from './compositions';
import { changeNetwork, database, recordIfCurrent, type Transaction } from './database';
import { tellOwners } from './delegation-notices';
import { listDelegated, type StoredDelegation } from './delegations';
import { ACTIVE } from './deployments';
import { pack, storableMessage, unpack } from './documents';
import type { Prisma } from './generated/client';

const RETRY_MS = 5 * 60_000;

export interface Basis {
  topologyRevision: number;
  policyRevision: number;
}

export interface LiveBasis extends Basis, Pick<Deployment, 'id' | 'compilationId' | 'target'> {
  /** The compilation whose paths run, which is another after a failure. */
  pathsFrom: string;
}

/** A network with no tree yet is at version 0. */
export interface TreeState {
  networkId: string;
  hasTree: boolean;
  version: number;
  compositionVersion: number;
  /** Whether its own policy has a scheme that moves rates. */
  negotiates: boolean;
  live: LiveBasis | null;
  /** Whether a deployment or a withdrawal is under way. */
  isBusy: boolean;
  /** What to compose under: the first of these that has no errors. */
  bases: Basis[];
  /** Names the live compilation, or the newest revisions. */
  basisKey: string;
  hasNewBasis: boolean;
  isComposed: boolean;
  /** Whether the deployer found no room for the current rates on the live paths. */
  isUnfit: boolean;
  /** Whether all that can be done to bring the devices in step has been. */
  isSettled: boolean;
}

/** The delegations that a compile composes in. */
export interface Tenancy {
  treeVersion: number;
  delegations: StoredDelegation[];
}

/** A composition is null when there is nothing to compose. */
export interface Composed {
  basis: Basis | null;
  composition: StoredComposition | null;
}

/** The tree, or what is live, is no longer what the work in hand began from. */
export class TreeMoved extends Error {}

const REVISIONS = { topologyRevision: true, policyRevision: true } as const;

const STATE = {
  id: true,
  ...REVISIONS,
  tree: { omit: { composition: true } },
  deployments: {
    where: { state: { in: ACTIVE } },
    select: {
      ...({ id: true, state: true, target: true, compilationId: true, replanId: true } as const),
      compilation: { select: REVISIONS },
    },
  },
} satisfies Prisma.NetworkSelect;

const settledKey = (live: LiveBasis | null, compositionVersion: number, isUnfit: boolean) =>
  `${live?.id} ${compositionVersion} ${isUnfit}`;

function toState(row: Prisma.NetworkGetPayload<{ select: typeof STATE }>): TreeState {
  const { id: networkId, tree, deployments, ...newest } = row;
  const running = deployments.find(({ state }) => state === 'live');
  const live = running && {
    ...running.compilation,
    id: running.id,
    target: running.target,
    compilationId: running.compilationId,
    pathsFrom: running.replanId ?? running.compilationId,
  };
  const { version = 0, compositionVersion = 0, topologyRevision, policyRevision } = tree ?? {};
  const last = topologyRevision && policyRevision ? [{ topologyRevision, policyRevision }] : [];
  const basisKey = live?.compilationId ?? `${newest.topologyRevision} ${newest.policyRevision}`;
  const hasNewBasis = tree?.composedFor !== basisKey;
  const isUnfit = !!live && tree?.unfit === unfitKey(live.compilationId, compositionVersion);
  const isDue = !!tree?.retryAt && tree.retryAt.getTime() <= Date.now();
  return {
    ...{ networkId, version, compositionVersion, basisKey, hasNewBasis, isUnfit },
    hasTree: tree !== null,
    negotiates: toStance(tree?.stance).scheme !== 'fixed',
    live: live ?? null,
    isBusy: deployments.some(({ state }) => state !== 'live'),
    bases: running ? [running.compilation] : [newest, ...last],
    isComposed: !hasNewBasis && tree?.composedVersion === version,
    isSettled:
      !live || (tree?.settledFor === settledKey(live, compositionVersion, isUnfit) && !isDue),
  };
}

export async function findTreeState(
  networkId: string,
  tx: Transaction = database(),
): Promise<TreeState | undefined> {
  const row = await tx.network.findUnique({ where: { id: networkId }, select: STATE });
  return row ? toState(row) : undefined;
}

export async function networksToReconcile(): Promise<string[]> {
  const rows = await database().network.findMany({ where: { tree: { is: {} } }, select: STATE });
  return rows
    .map(toState)
    .filter(({ isComposed, isSettled, isBusy }) => !isComposed || !(isSettled || isBusy))
    .map(({ networkId }) => networkId);
}

/** None if the policy is to be compiled as it stands, which spares it a second analysis. */
export async function findTenancy(networkId: string): Promise<Tenancy | undefined> {
  const select = { version: true, stance: true };
  const tree = await database().delegationTree.findUnique({ where: { networkId }, select });
  if (!tree) return undefined;
  const delegations = await listDelegated(networkId);
  const isPlain = delegations.length === 0 && toStance(tree.stance).scheme === 'fixed';
  return isPlain ? undefined : { treeVersion: tree.version, delegations };
}

/** As `changeNetwork`, but it throws TreeMoved unless the tree and its basis are as in `state`. */
export function changeTree<T>(
  { networkId, version, basisKey }: TreeState,
  change: (tx: Transaction, now: TreeState) => Promise<T>,
): Promise<T> {
  return changeNetwork(networkId, async (tx) => {
    const now = await findTreeState(networkId, tx);
    if (now?.version !== version || now.basisKey !== basisKey) throw new TreeMoved();
    return change(tx, now);
  });
}

/** Tells the owners whose standing it changes, but for one who has just asked for the change. */
export async function saveComposition(
  tx: Transaction,
  { networkId, version, basisKey }: TreeState,
  { basis, composition }: Composed,
  askedBy?: string,
): Promise<number> {
  const where = { networkId };
  const before = await tx.delegationTree.findUniqueOrThrow({
    where,
    select: { composition: true },
  });
  const { compositionVersion } = await tx.delegationTree.update({
    where,
    data: {
      topologyRevision: basis?.topologyRevision ?? null,
      policyRevision: basis?.policyRevision ?? null,
      composition: composition && pack(composition),
      compositionVersion: { increment: 1 },
      composedVersion: composition?.treeVersion ?? version,
      composedFor: basisKey,
      problem: null,
    },
    select: { compositionVersion: true },
  });
  const earlier = before.composition ? unpack<StoredComposition>(before.composition).standings : [];
  const standings = composition?.standings.filter(({ id }) => id !== askedBy) ?? [];
  await tellOwners(tx, networkId, earlier, standings);
  return compositionVersion;
}

export async function saveLiveVersion(
  tx: Transaction,
  networkId: string,
  liveVersion: number,
): Promise<void> {
  await tx.delegationTree.updateMany({ where: { networkId }, data: { liveVersion } });
}

/** For a compilation that needed none when it was made. Its text is the network's own policy. */
export async function addComposition(
  tx: Transaction,
  compilationId: string,
  composition: StoredComposition,
): Promise<void> {
  const data = { composition: pack(composition) };
  await tx.compilationOutput.updateMany({ where: { compilationId }, data });
}

/** Unless the devices are in step, the same state is tried again after a while. */
export async function markSettled(
  tx: Transaction,
  { networkId, live, version, compositionVersion, isUnfit }: TreeState,
  outcome: 'in step' | 'deploying' | 'stuck',
): Promise<void> {
  const settledFor = settledKey(live, compositionVersion, isUnfit);
  const rest =
    outcome === 'in step'
      ? { liveVersion: version, retryAt: null }
      : { retryAt: new Date(Date.now() + RETRY_MS) };
  const data = { settledFor, ...rest, ...(outcome !== 'stuck' && { problem: null }) };
  await tx.delegationTree.updateMany({ where: { networkId }, data });
}

async function recordProblem(tx: Transaction, networkId: string, message: string): Promise<number> {
  const problem = storableMessage(message);
  const where = { networkId, OR: [{ problem: null }, { problem: { not: problem } }] };
  const { count } = await tx.delegationTree.updateMany({ where, data: { problem } });
  const text = `The tenants' changes are not in force: ${problem.split('\n')[0]}`;
  if (count > 0) await audit(tx, networkId, { action: 'delegation.stuck', text });
  return count;
}

export async function saveProblem(networkId: string, message: string): Promise<void> {
  await recordIfCurrent(networkId, async (tx) => ({
    count: await recordProblem(tx, networkId, message),
  }));
}

/** Records why a state cannot be deployed, so that it is not tried again at once. */
export function markStuck(state: TreeState, message: string): Promise<void> {
  return changeTree(state, async (tx) => {
    await markSettled(tx, state, 'stuck');
    await recordProblem(tx, state.networkId, message);
  });
}
