import { ApiFailure, notFound } from '@/lib/api/failure';
import { runInThread } from '@/lib/api/lent-threads';
import type { TraceAnswer, TraceRequest } from '@/lib/api/trace';
import type { QueryFault } from '@/lib/deploy/trace/report';
import { findTraceSource, type TraceDocuments } from './trace-sources';

export interface TraceTask {
  key: string;
  /** Sent only after the thread has answered `unopened`. */
  documents?: TraceDocuments;
  request: TraceRequest;
  down: number[];
  cutsOff: boolean;
}

/** Plain data: it passes from a thread to the web process, and on to the bundle of a route. */
export type TraceResult =
  Pick<TraceAnswer, 'query' | 'trace'> | QueryFault | 'unopened' | 'unknown statement';

const run = (task: TraceTask): Promise<TraceResult> => runInThread('trace', task);

export async function requestTrace(
  networkId: string,
  compilationId: string,
  request: TraceRequest,
): Promise<TraceAnswer> {
  const { subject, key, cutsOff, load } = await findTraceSource(networkId, compilationId);
  const task = { key, request, cutsOff, down: subject.deployment?.downLinks ?? [] };
  let result = await run(task);
  while (result === 'unopened') result = await run({ ...task, documents: await load() });
  if (result === 'unknown statement') throw notFound('statement');
  if (!('diagnostic' in result)) return { ...subject, ...result };
  const { part, diagnostic } = result;
  throw new ApiFailure('invalid', `${part}: ${diagnostic.message}`, [diagnostic]);
}
