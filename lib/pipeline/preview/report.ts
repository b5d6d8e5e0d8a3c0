import type { NodeChanges } from '@/lib/update/changes';
import type { RouteReport } from '../report';

/**
 * A class that is `dropped` has packets that will not be carried. One that is `removed` is gone with
 * no such loss: other statements take its packets, or it dropped them anyway. `packets` means that the
 * statement matches other packets of the pair than before. To have no cap is to have the highest.
 */
export const CHANGE_KINDS = [
  'dropped',
  'guaranteeLowered',
  'capLowered',
  'moved',
  'packets',
  'guaranteeRaised',
  'capRaised',
  'removed',
  'added',
] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** Each follows a count of classes. */
export const CHANGE_WORDS: Record<ChangeKind, string> = {
  dropped: 'dropped',
  guaranteeLowered: 'losing guaranteed rate',
  capLowered: 'capped lower',
  moved: 'moved',
  packets: 'with a new match',
  guaranteeRaised: 'gaining guaranteed rate',
  capRaised: 'capped higher',
  removed: 'removed',
  added: 'added',
};

/** How many classes change in each way. A class may change in several. Zeros are left out. */
export type ChangeCounts = Partial<Record<ChangeKind, number>>;

export interface ClassState extends Pick<RouteReport, 'path' | 'functions'> {
  /** 0 for best effort. */
  minBps: number;
  /** `sender` is a cap that the sender's classes of this statement share. */
  cap: { maxBps: number; per: 'pair' | 'sender' } | null;
}

export interface ClassChange {
  src: string;
  dst: string;
  kinds: ChangeKind[];
  /** Null where there is no such class, or its statement drops it. */
  before: ClassState | null;
  after: ClassState | null;
}

export interface StatementChanges {
  name: string;
  status: 'added' | 'removed' | 'changed';
  /** How many of its classes change. */
  count: number;
  counts: ChangeCounts;
  /** The first 10 of each kind. */
  classes: ClassChange[];
}

export interface ClassChanges {
  counts: ChangeCounts;
  /** The first 100 that change: in policy order, and then those that are removed. */
  statements: StatementChanges[];
  omittedStatements: number;
}

/** A device that would hold more than its limit while it has both versions. */
export interface LimitPassed {
  node: string;
  kind: 'rules' | 'queues';
  needs: number;
  limit: number;
}

/** What an update would do. If it would send nothing, `devices` is empty. */
export interface UpdatePreview extends ClassChanges {
  /** Only the nodes that change. */
  devices: { node: string; changes: NodeChanges }[];
  /** Hosts that gain or lose their bridge, and so lose packets for a moment. */
  interrupted: string[];
  overLimit: LimitPassed[];
}
