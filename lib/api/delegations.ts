import type { Diagnostic } from '@/lib/common/diagnostic';
import type { Grant, Stance, Standing } from '@/lib/delegation/types';
import type { TargetKind } from '@/lib/deploy/target';
import type { Topology } from '@/lib/topology/model';
import type { Sample } from './telemetry';

export interface NewDelegation extends Grant {
  name: string;
  /** Of an account that is no viewer. */
  ownerEmail: string;
}

export type DelegationEdit = Partial<Omit<NewDelegation, 'name'>>;

export interface GrantPreview extends Pick<Standing, 'capBps' | 'guaranteeBps'> {
  projection: string;
}

/** A form asks at each pause in typing, so a refusal is an answer and not a failure. */
export type GrantTrial = GrantPreview | { refusal: string };

export interface RefinementEdit {
  /** Null withdraws the refinement, so that the projection is in force. */
  text: string | null;
  baseRevision: number;
}

export interface Acceptance {
  revision: number;
  /** `rates` is applied with no compile. `paths` has been compiled, and is deployed if the network is live. */
  change: 'none' | 'rates' | 'paths';
  /** Warnings and notices, with places in the text. */
  diagnostics: Diagnostic[];
}

/** The network's own policy has only a `scheme`. */
export type StanceEdit = Partial<Omit<Stance, 'demands'>>;

export interface DelegationSummary
  extends Grant, Pick<Standing, 'state' | 'capBps' | 'guaranteeBps'> {
  id: string;
  /** Null beneath the network's own policy. */
  parentId: string | null;
  name: string;
  /** Null once that account has been removed. */
  owner: { name: string; email: string } | null;
  stance: Stance;
  /** Why it is void or has fallen back, in words that the caller may see. */
  reason: string | null;
  createdAt: string;
}

export interface OwnDelegation extends DelegationSummary {
  network: { id: string; name: string };
}

/** A statement that is in force, as its owner's policy calls it. */
export interface OwnStatement {
  name: string;
  line: number;
  endLine: number;
  /** Null where the compiler decides. */
  rates: { minBps: number; maxBps: number | null } | null;
  drops: boolean;
}

/** Whether the devices do what has been accepted. */
export interface Liveness {
  /** Null if the network runs nowhere. */
  target: TargetKind | null;
  /** `failed`: the change could not be deployed, and what ran before still does. */
  state: 'off' | 'updating' | 'live' | 'failed';
}

export interface DelegationTree {
  /** The revisions that tenants see parts of. Null until there is a delegation or a scheme. */
  basis: { topologyRevision: number; policyRevision: number } | null;
  /** Of the network's own policy. */
  stance: Stance;
  statements: OwnStatement[];
  /** Parents come before their children. */
  delegations: DelegationSummary[];
  live: Liveness;
  /** Why the tenants' changes could not be deployed. */
  problem: string | null;
}

export interface Notice {
  id: number;
  at: string;
  text: string;
}

export interface DelegationView extends OwnDelegation {
  /** The policy that a refinement must refine. Null if it is void. */
  projection: string | null;
  /** The last that was accepted. It is not in force if the state is `fallen-back`. */
  refinement: { revision: number; text: string | null };
  /** Of the refinement under the projection as it is now. */
  diagnostics: Diagnostic[];
  statements: OwnStatement[];
  /** All that are beneath it, parents first. */
  delegations: DelegationSummary[];
  /** Newest first. */
  notices: Notice[];
  /** Without the parameters of functions. */
  topology: Topology;
  live: Liveness;
  /** What the caller may do. `refine` covers the stance, demands and delegating onward. */
  may: { refine: boolean; lend: boolean; regrant: boolean };
}

/** The counters of a delegation's own statements, under its names for them. */
export type DelegationSample = Pick<
  Sample,
  'at' | 'seconds' | 'simulated' | 'statements' | 'classes' | 'partial' | 'limits'
>;

export interface DelegationHistory {
  stepSeconds: number;
  /** Oldest first. */
  samples: DelegationSample[];
}

export const delegationRoom = (delegationId: string): string => `delegation:${delegationId}`;

export const MAX_DELEGATION_DEPTH = 16;
export const MAX_DELEGATIONS = 500;
export const MAX_DELEGATION_NAME_LENGTH = 40;
export const MAX_PREDICATE_LENGTH = 10_000;
export const MAX_LOCATIONS = 2000;
export const MAX_REFINEMENT_LENGTH = 1_000_000;
/** Of all of a network's refinements together. */
export const MAX_REFINED_LENGTH = 16_000_000;
export const MAX_DEMANDS = 1000;
