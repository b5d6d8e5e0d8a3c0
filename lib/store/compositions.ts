import { type Composition, DEFAULT_STANCE, type Owner, type Stance } from '@/lib/delegation/types';
import { database, recordIfCurrent, type Transaction } from './database';
import { type Packed, unpack } from './documents';

/** A grant or a refinement that holds, but with which the network cannot be compiled. */
export interface SetAside {
  id: string;
  part: 'grant' | 'refinement';
  /** The delegation's own, since one that has changed is tried afresh. */
  changedIn: number;
}

export interface StoredComposition extends Composition {
  /** The version of the tree that it is of. */
  treeVersion: number;
  setAside: SetAside[];
}

/** What a network's negotiators go by. Each part stays the same object until it changes. */
export interface Negotiation {
  /** Of the compilation that runs. Null if it has no tenant and no scheme. */
  deployed: Composition | null;
  /**
   * Of the same revisions, with the delegations as they are now. It is null for a moment after other
   * revisions go live. If its outline is that of `deployed`, its rates are the ones to install.
   */
  current: Composition | null;
  /** Names `current`, for `reportUnfit`. */
  version: number;
  /** A node that is missing has the DEFAULT_STANCE. */
  stances: ReadonlyMap<Owner, Stance>;
}

interface Deployed {
  compilationId: string;
  topologyRevision: number;
  policyRevision: number;
}

export const toStance = (packed: Packed | null | undefined): Stance =>
  packed ? unpack(packed) : DEFAULT_STANCE;

/** A replan has the composition of the compilation that it was made from. */
export async function findPackedComposition(compilationId: string): Promise<Packed | undefined> {
  const select = { composition: true };
  const row = await database().compilationOutput.findUnique({ where: { compilationId }, select });
  return row?.composition ?? undefined;
}

export async function findComposition(compilationId: string): Promise<StoredComposition | null> {
  const packed = await findPackedComposition(compilationId);
  return packed ? unpack(packed) : null;
}

/** All of a network's tenants fetch their views after the same change. */
let lastRead: { key: string; composition: StoredComposition | null } | undefined;

export async function findCurrentComposition(
  tx: Transaction,
  { networkId, compositionVersion }: { networkId: string; compositionVersion: number },
): Promise<StoredComposition | null> {
  const key = `${networkId} ${compositionVersion}`;
  if (lastRead?.key === key) return lastRead.composition;
  const row = await tx.delegationTree.findUnique({
    where: { networkId },
    select: { composition: true, compositionVersion: true },
  });
  const composition = row?.composition ? unpack<StoredComposition>(row.composition) : null;
  lastRead = { key: `${networkId} ${row?.compositionVersion}`, composition };
  return composition;
}

/** Reads one small row, unless something has changed since the last time. */
export class NegotiationReader {
  private deployed?: { compilationId: string; version: number; value: Composition | null };
  private current?: Deployed & { version: number; value: Composition | null };
  private stances?: { version: number; value: Map<Owner, Stance> };

  constructor(private readonly networkId: string) {}

  /** Null if the network has never had a delegation or a stance. */
  async read(deployment: Deployed): Promise<Negotiation | null> {
    const tree = await database().delegationTree.findUnique({
      where: { networkId: this.networkId },
      select: { compositionVersion: true, stanceVersion: true },
    });
    if (!tree) return null;
    const { compilationId } = deployment;
    const version = tree.compositionVersion;
    const isKnown = this.deployed?.value || this.deployed?.version === version;
    if (this.deployed?.compilationId !== compilationId || !isKnown) {
      this.deployed = { compilationId, version, value: await findComposition(compilationId) };
    }
    if (this.current?.version !== version || this.current.compilationId !== compilationId) {
      this.current = { ...deployment, ...(await this.readCurrent(deployment)) };
    }
    if (this.stances?.version !== tree.stanceVersion) {
      this.stances = { version: tree.stanceVersion, value: await this.readStances() };
    }
    return {
      deployed: this.deployed.value,
      current: this.current.value,
      version: this.current.version,
      stances: this.stances.value,
    };
  }

  private async readCurrent({ topologyRevision, policyRevision }: Deployed) {
    const tree = await database().delegationTree.findUnique({
      where: { networkId: this.networkId },
    });
    const isOfThese =
      tree?.topologyRevision === topologyRevision && tree.policyRevision === policyRevision;
    const value = isOfThese && tree.composition ? unpack<Composition>(tree.composition) : null;
    return { version: tree?.compositionVersion ?? 0, value };
  }

  private async readStances(): Promise<Map<Owner, Stance>> {
    const network = await database().network.findUnique({
      where: { id: this.networkId },
      select: {
        tree: { select: { stance: true } },
        delegations: { select: { id: true, stance: true } },
      },
    });
    const nodes = [{ id: null, stance: network?.tree?.stance }, ...(network?.delegations ?? [])];
    return new Map(nodes.map(({ id, stance }) => [id, toStance(stance)]));
  }
}

export const unfitKey = (compilationId: string, version: number): string =>
  `${compilationId} ${version}`;

/**
 * Says that the rates of that `version` of the current composition do not fit on the paths of the
 * compilation that runs, so that it is compiled and deployed. Saying it again does nothing.
 */
export async function reportUnfit(
  networkId: string,
  compilationId: string,
  version: number,
): Promise<void> {
  const unfit = unfitKey(compilationId, version);
  await recordIfCurrent(networkId, (tx) =>
    tx.delegationTree.updateMany({
      where: { networkId, OR: [{ unfit: null }, { unfit: { not: unfit } }] },
      data: { unfit },
    }),
  );
}
