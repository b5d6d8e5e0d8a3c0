import type { AffectedClasses } from '../report';

export const DEFAULT_WHAT_IF_SECONDS = 60;

export interface Affected {
  /** Of classes, in all statements. */
  count: number;
  /** The first 10 that have any, each with its first 5 pairs. */
  statements: AffectedClasses[];
}

/** What compiling around one link would do. */
export interface LinkFailure {
  /** An index into the topology's links, and the names of its ends. */
  link: number;
  a: string;
  b: string;
  /** It is the only link of a host. No routing can save that host's classes. */
  isolatesHost: boolean;
  cutOff: Affected;
  /** Classes that would go best effort. */
  unguaranteed: Affected;
  /** It is proven that no plan keeps more guarantees. */
  proven: boolean;
  /** How many classes would take another path, by whether they have a guarantee now. */
  moved: { guaranteed: number; bestEffort: number };
}

export interface WhatIfReport {
  /** In the topology's order. A link that no class crosses is in neither list. */
  failures: LinkFailure[];
  /** Indexes of the links that the time limit left no time for. */
  unexamined: number[];
}
