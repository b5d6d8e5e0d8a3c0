import type { Diagnostic } from '@/lib/common/diagnostic';

/** What a parent hands to a tenant. */
export interface Grant {
  /** In the policy language. The tenant gets those of the parent's packets that match it. */
  predicate: string;
  /**
   * Node names. If any are hosts, only traffic between those is handed over. If any are not, paths
   * must keep to those.
   */
  locations: string[];
  /** From 0 to 1: the tenant's part of each cap and guarantee that its packets fall under. */
  share: number;
}

export interface Delegated extends Grant {
  id: string;
  /** Null for a delegation of the network's own policy. */
  parentId: string | null;
  /** Unique in the network. */
  name: string;
  /** The tenant's own policy, if they have written one. */
  refinement: string | null;
}

/** A node of the tree: a delegation's id, or null for the network's own policy. */
export type Owner = string | null;

/** How a delegation stands under its parent as that is now. */
export interface Standing {
  id: string;
  /**
   * `fallen-back` has a refinement that does not hold, so its projection is in force. `void` has no
   * projection: its grant is not valid, or its parent is void. Its packets then stay with the parent.
   */
  state: 'projected' | 'refined' | 'fallen-back' | 'void';
  /** The policy that it must refine. Null if it is void. */
  projection: string | null;
  /** Of the refinement, with places in its text. If it is void, why. */
  diagnostics: Diagnostic[];
  /** The sum of the projection's caps, unless some of its traffic has none. */
  capBps: number | null;
  guaranteeBps: number;
}

export interface ComposedStatement {
  /** As it is compiled, deployed and counted. */
  name: string;
  owner: Owner;
  /** What its owner's policy calls it, and its lines there. */
  localName: string;
  line: number;
  endLine: number;
  /** Null where the compiler decides: for a `foreach` loop, or among the branches of an `or`. */
  rates: { minBps: number; maxBps: number | null } | null;
  drops: boolean;
}

/**
 * Bandwidth that its owner's negotiator may divide as it likes, among the senders of `statements` and
 * among `accounts`, as long as each sender keeps its guarantees. No statement is in two pools.
 */
export interface Pool {
  owner: Owner;
  /** At least the caps of its statements and the shares of its accounts together. */
  sizeBps: number;
  /** By their composed names. */
  statements: string[];
  accounts: Account[];
}

/** A tenant's share of its parent's pool. */
export interface Account {
  delegation: string;
  shareBps: number;
  /** Their sizes add up to no more than the share. They grow and shrink with it, in proportion. */
  pools: Pool[];
}

/** A tree of policies as one. Plain data. */
export interface Composition {
  version: 1;
  /** What to compile. With no delegation in force, it is the network's own policy. */
  text: string;
  /** Two compositions for one topology that have the same differ only in rates above 0. */
  outline: string;
  /** In the order of the text. */
  statements: ComposedStatement[];
  /** Those that are in no account. Their sizes are never exceeded. */
  pools: Pool[];
  /** Parents come before their children. */
  standings: Standing[];
}

export interface Verdict {
  valid: boolean;
  /** With places in the child's text. A refusal's error carries a packet, a path or two sums. */
  diagnostics: Diagnostic[];
}

export const SCHEME_NAMES = ['fixed', 'max-min', 'aimd'] as const;
export type SchemeName = (typeof SCHEME_NAMES)[number];

/** It stands in for what is measured. With no `src`, it is of all the statement's senders together. */
export interface Demand {
  /** As its owner's policy calls it. */
  statement: string;
  src?: string;
  bps: number;
}

/** How one node of the tree negotiates. */
export interface Stance {
  /** How it divides its own pools. */
  scheme: SchemeName;
  /** Whether its siblings may use what it does not need. Only its tenant can say so. */
  lends: boolean;
  /** Whether its caps may grow past its share, if they fill it. */
  borrows: boolean;
  demands: Demand[];
}

export const DEFAULT_STANCE: Stance = { scheme: 'fixed', lends: false, borrows: true, demands: [] };
