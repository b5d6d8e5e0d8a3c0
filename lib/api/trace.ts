import type { TargetKind } from '@/lib/deploy/target';
import type { TraceQuery, TraceReport } from '@/lib/deploy/trace/report';

export const MAX_PREDICATE_LENGTH = 2000;

/** Two hosts and a packet; or a statement, for an example of its packets. */
export type TraceRequest = TraceQuery | { statement: string; from?: string; to?: string };

/** Which configs a trace went through. */
export interface TraceSubject {
  policyRevision: number;
  topologyRevision: number;
  /** Null unless the compilation is live. Its configs are then those that were sent to the devices. */
  deployment: { id: string; target: TargetKind; downLinks: number[] } | null;
}

/** The answer to `GET networks/:id/compilations/:cid/trace`. */
export interface TraceAnswer extends TraceSubject {
  /** Both are null for a statement that has no packets. */
  query: TraceQuery | null;
  trace: TraceReport | null;
}
