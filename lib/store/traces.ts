import { ApiFailure, notFound } from '@/lib/api/failure';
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
  | Pick<TraceAnswer, 'query' | 'trace'>
  | QueryFault
  | Pick<ApiFailure, 'code' | 'message'>
  | 'unopened'
  | 'unknown statement';

type TraceRunner = (task: TraceTask) => Promise<TraceResult>;

// What Next.js bundles cannot start our threads, so the web process lends it one.
const shared = globalThis as { merlinTraceRunner?: TraceRunner };

export function setTraceRunner(runner: TraceRunner): void {
  shared.merlinTraceRunner = runner;
}

export async function requestTrace(
  networkId: string,
  compilationId: string,
  request: TraceRequest,
): Promise<TraceAnswer> {
  const run = shared.merlinTraceRunner!;
  const { subject, key, cutsOff, load } = await findTraceSource(networkId, compilationId);
  const task = { key, request, cutsOff, down: subject.deployment?.downLinks ?? [] };
  let result = await run(task);
  while (result === 'unopened') result = await run({ ...task, documents: await load() });
  if (result === 'unknown statement') throw notFound('statement');
  if ('code' in result) throw new ApiFailure(result.code, result.message);
  if (!('diagnostic' in result)) return { ...subject, ...result };
  const { part, diagnostic } = result;
  throw new ApiFailure('invalid', `${part}: ${diagnostic.message}`, [diagnostic]);
}
