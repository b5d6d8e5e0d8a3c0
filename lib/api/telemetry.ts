import type { FunctionTotal } from '@/lib/deploy/telemetry/counters';
import type { Span } from '@/lib/deploy/telemetry/downsample';
import type { Cause } from '@/lib/deploy/telemetry/guarantees';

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
}

export interface History {
  /** The resolution: 1, 10 or 60. */
  stepSeconds: number;
  /** Oldest first. */
  samples: Sample[];
}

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
