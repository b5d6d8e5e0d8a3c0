import { sum } from '@/lib/common/sum';
import type { FunctionTotal } from '@/lib/deploy/telemetry/counters';
import type { Span } from '@/lib/deploy/telemetry/downsample';
import type { Cause } from '@/lib/deploy/telemetry/guarantees';

/** A statement's rates in force, which tenants and negotiators change with no compile. */
export interface StatementLimits {
  name: string;
  /** Its whole guarantee and cap, as its owner's policy has them. */
  minBps: number;
  maxBps: number | null;
  /** The sum of the caps that are installed. It is above `maxBps` while the statement borrows. */
  allowedBps: number | null;
}

/** Mean rates over the `seconds` that end at `at`. */
export interface Sample extends Span {
  /** Milliseconds since the epoch. */
  at: number;
  deploymentId: string;
  /** The topology that its links are of. */
  topologyRevision: number;
  simulated: boolean;
  /** Counted up since each function was installed. One whose counts are not known is missing. */
  functions: FunctionTotal[];
  /** With tenants or a scheme, of each listed statement that has a rate. Otherwise, all are as compiled. */
  limits?: StatementLimits[];
}

/** Its size, by which history is bounded. */
export function entriesOf(sample: Partial<Sample>): number {
  const { statements, classes, queues, links, functions, limits } = sample;
  return sum([statements, classes, queues, links, functions, limits].map((of) => of?.length ?? 0));
}

export interface History {
  /** The resolution: 1, 10 or 60. */
  stepSeconds: number;
  /** Oldest first. */
  samples: Sample[];
}

/** Something that happened to a running network, and may explain a change in its rates. */
export interface Mark {
  /** Milliseconds since the epoch. */
  at: number;
  kind: 'deploy' | 'replan' | 'failed-deploy' | 'withdrawal' | 'link-down' | 'link-up' | 'tenants';
  text: string;
}

export const MAX_MARKS = 200;

/** A guarantee that is in demand and not met. Its figures are those of the moment that it was raised. */
export interface Alert {
  id: number;
  statement: string;
  cause: Cause;
  /** The guarantees of the classes that were sending. */
  promisedBps: number;
  deliveredBps: number;
  simulated: boolean;
  raisedAt: string;
  clearedAt: string | null;
}
