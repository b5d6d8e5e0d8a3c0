import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { log } from '@/lib/api/log';
import { setTraceRunner, type TraceResult, type TraceTask } from '@/lib/store/traces';
import { isOutOfMemory, memoryLimitMb } from '../compile/runner';
import { STUDY_THREAD_ENTRY } from '../paths';

const IDLE_MS = 120_000;
const TIME_LIMIT_SECONDS = 60;
const MAX_WAITING = 32;

/** Answers the trace route from a thread, since opening large configs would hold up every request. */
export function startTracer(): () => Promise<void> {
  const pool = new Piscina<TraceTask, TraceResult>({
    filename: pathToFileURL(STUDY_THREAD_ENTRY).href,
    name: 'trace',
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: memoryLimitMb() },
  }).on('error', (err) => log.warn({ err }, 'an idle thread broke'));

  setTraceRunner(async (task) => {
    if (pool.queueSize >= MAX_WAITING)
      return { code: 'not_ready', message: 'Too many traces are waiting. Ask again in a moment.' };
    const signal = AbortSignal.timeout(1000 * TIME_LIMIT_SECONDS);
    try {
      return await pool.run(task, { signal });
    } catch (error) {
      if (!signal.aborted && !isOutOfMemory(error)) throw error;
      const message = signal.aborted
        ? `The trace did not end within ${TIME_LIMIT_SECONDS} s.`
        : `The trace needed more than ${memoryLimitMb()} MB of memory. Raise MERLIN_COMPILE_MEMORY_MB.`;
      return { code: 'conflict', message };
    }
  });
  return () => pool.destroy();
}
