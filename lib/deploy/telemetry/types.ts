/** A figure that is not known is null, never 0. */
export type Measured = number | null;

export interface StatementRates {
  name: string;
  sentBps: Measured;
  deliveredBps: Measured;
  /** Dropped by a cap or a filter, as the policy asks. */
  policyDropBps: Measured;
  queueDropBps: Measured;
}

/** One class or, with no `dst`, all that one host sends under a statement. */
export interface ClassRates {
  statement: string;
  src: string;
  dst: string | null;
  /** Its guarantee as promised, and its cap. */
  minBps: number;
  maxBps: number | null;
  /** What the host hands to its shaper. With a backlog, it may want more. */
  offeredBps: Measured;
  sentBps: Measured;
  /** Dropped by its shaper and its meter. */
  dropBps: Measured;
  backlogBytes: Measured;
}

export interface QueueRates {
  /** An index into the topology's links, and the end that sends. */
  link: number;
  from: 'a' | 'b';
  /** Null for the queue that all traffic with no guarantee shares. */
  statement: string | null;
  minBps: number;
  sentBps: Measured;
  dropBps: Measured;
  backlogBytes: Measured;
}

/** What arrived from a to b and from b to a, and what the queues before that dropped. */
export interface LinkRates {
  abBps: Measured;
  baBps: Measured;
  abDropBps: Measured;
  baDropBps: Measured;
}

export interface Rates {
  statements: StatementRates[];
  classes: ClassRates[];
  queues: QueueRates[];
  /** In the order of the topology's links. */
  links: LinkRates[];
}
