import type { Owner, SchemeName } from '@/lib/delegation/types';
import type { Measured } from '@/lib/deploy/telemetry/types';

/*
 * The event `allocation` carries each second's sample: the whole tree to the network's room, and a
 * node and those beneath to that delegation's room. There are samples while a network is live, and
 * has a delegation or a scheme other than `fixed`.
 */

/** Over the second that has ended. They are of capped traffic, if there is any. */
export interface Figures {
  /** The sum of the caps that were installed. With none, it is null, and all traffic counts as used. */
  allocatedBps: number | null;
  usedBps: Measured;
  /** As declared, or else as measured. Who is held back by a cap is taken to want the whole pool. */
  demandBps: Measured;
}

/** One host's traffic under one capped statement. */
export interface SenderAllocation extends Figures {
  kind: 'sender';
  /** As its owner's policy calls it. */
  statement: string;
  src: string;
  /** Whether its demand is declared. */
  declared: boolean;
}

/** A child, with the figures of its own node. */
export interface ChildAllocation extends Figures {
  kind: 'delegation';
  delegationId: string;
  name: string;
}

export type MemberAllocation = SenderAllocation | ChildAllocation;

/** Its figures cover its own statements and all that is beneath it. */
export interface NodeAllocation extends Figures {
  /** Null for the network's own policy. */
  delegationId: Owner;
  scheme: SchemeName;
  /** What its policy allows in all, before any lending. Null if none of its traffic has a cap. */
  shareBps: number | null;
  /** All its children, and then its busiest senders. */
  members: MemberAllocation[];
  /** How many senders `members` leaves out. The node's figures count them. */
  unlisted: number;
}

export interface AllocationSample {
  /** Milliseconds since the epoch. */
  at: number;
  simulated: boolean;
  /** Parents come before their children, so the first is the one that was asked for. */
  nodes: NodeAllocation[];
}

export interface AllocationHistory {
  /** Oldest first, one a second. */
  samples: AllocationSample[];
}

export interface AllocationEvent {
  networkId: string;
  /** Whose room it was sent to. */
  delegationId: Owner;
  sample: AllocationSample;
}

/** A large tree keeps less. */
export const ALLOCATION_SECONDS_KEPT = 300;
export const MAX_LISTED_SENDERS = 24;
