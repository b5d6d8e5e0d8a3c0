import type { Automaton } from '@/lib/automata/automaton';
import type { StoredSets } from '@/lib/packets/packet-space';

/** Hosts are numbered in the topology's order, counting hosts only. Nodes are numbered as they stand. */
export type HostNumber = number;

/**
 * One move along a route. A step from 0 up crosses an arc: twice the link's index, plus one if from
 * b to a. A negative step applies a function of the route's automaton: -1 the first, and so on.
 */
export type Step = number;

export interface PathConstraint {
  automaton: Automaton;
  /** The host nodes that may carry others' traffic and apply functions. */
  carriers: number[];
}

/** The traffic classes of one statement from one host to a run of hosts. */
export interface ClassBlock {
  src: HostNumber;
  firstDst: HostNumber;
  lastDst: HostNumber;
  /** Which of the pairs' packets: an index into the roots of Plan.packets. */
  packets: number;
  /** An index into Plan.constraints. */
  constraint: number;
}

export interface GuaranteedPath {
  src: HostNumber;
  dst: HostNumber;
  /** 0 for a class that has lost its guarantee to a failure. */
  minBps: number;
  constraint: number;
  steps: readonly Step[];
}

/** A cap on what one host sends: to one other, or with no `dst` to all together. */
export interface Cap {
  src: HostNumber;
  dst?: HostNumber;
  maxBps: number;
}

export interface PlannedStatement {
  name: string;
  drops: boolean;
  /** Sorted by source, then destination. Classes that a failure cuts off are left out. */
  blocks: ClassBlock[];
  caps: Cap[];
  /** One for each class if the statement has a guarantee. Otherwise none: its classes follow trees. */
  paths: GuaranteedPath[];
}

/** Where the packets of every class go, and at what rates. Plain data, with no device syntax. */
export interface Plan {
  version: 1;
  packets: StoredSets;
  constraints: PathConstraint[];
  statements: PlannedStatement[];
  /** Sink trees, as ProductGraph.sinkTree gives them, under keys from Router.treeKey. */
  trees: Record<string, Step[]>;
  /** The links that it was compiled around, if any. */
  down?: number[];
  /** Host nodes that keep their bridges while links are down, though no route may need them. */
  bridged?: number[];
}

export function countClasses(blocks: readonly Pick<ClassBlock, 'firstDst' | 'lastDst'>[]): number {
  return blocks.reduce((count, block) => count + block.lastDst - block.firstDst + 1, 0);
}
