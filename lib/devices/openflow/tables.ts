import type { Action } from '../config';

/** The pipeline of every bridge. A packet only ever moves to a later table. */
export const TABLE = {
  /** By arrival port: checks a host's source addresses, or sends a bridge's packet on to `route`. */
  admit: 0,
  /** A host's frames that are not its own IP packets: ARP, other protocols, and forgeries. */
  other: 1,
  /** Turns an ARP request, whose answer `other` has filled in, into its reply. */
  arpReply: 2,
  /** Moves a host's payload mark from the destination MAC address into the metadata. */
  mark: 3,
  /** Sets an IP packet's destination MAC address to that of the host that owns its IP destination. */
  resolve: 4,
  /** Finds the statement, counts the packet as sent and applies its sender's cap. */
  classify: 5,
  /** By statement, sender and receiver, where the statement alone does not say how to start. */
  ingress: 6,
  /** By tag and destination MAC address alone, so that a function may rewrite any IP header. */
  route: 7,
  /** Gives a reply to a translated address its receiver's own address back. */
  restore: 8,
} as const;

export const NO_ACTIONS: readonly Action[] = [];

/** Metadata 0 is no statement. */
export function metadataOf(statement: number): number {
  return statement + 1;
}

/** A locally administered MAC address, whose low bits number the statement. */
export function markOf(statement: number): number {
  return 0x0e4d4c000000 + metadataOf(statement);
}

/**
 * Of the 4,094 VLAN ids, the low ones are for paths and the high ones for trees. One version uses at
 * most half of each range, so that the next can stand beside it.
 */
export const TAGS = {
  path: { first: 1, perVersion: 1536 },
  tree: { first: 3073, perVersion: 511 },
} as const;
