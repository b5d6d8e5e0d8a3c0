import type { Action } from '../config';

/** The pipeline of every bridge. A packet only ever moves to a later table. */
export const TABLE = {
  /** By arrival port: checks a host's source addresses, or sends a tagged packet on to `transit`. */
  admit: 0,
  /** Together these turn a host's ARP request into its reply, with no action beyond OpenFlow 1.3. */
  arpTarget: 1,
  arpReply: 2,
  /** Does what `verify` does, for IP packets that a host has tagged. */
  taggedTarget: 1,
  /** Finds the statement and puts it in the metadata. */
  classify: 3,
  /** By statement and destination: tags the packet and sends it on its way. */
  ingress: 4,
  /** By tag alone, so that a function may rewrite any header. */
  transit: 5,
  /** Lets an IP packet reach a host only at one of its own addresses. */
  verify: 6,
  deliver: 7,
} as const;

export const NO_ACTIONS: readonly Action[] = [];

/** Metadata 0 is no statement. */
export function metadataOf(statement: number): number {
  return statement + 1;
}
