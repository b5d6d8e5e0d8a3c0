import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { lendThreads, type ThreadAnswer, type ThreadJob } from '@/lib/api/lent-threads';
import { log } from '@/lib/api/log';
import { isOutOfMemory, memoryLimitMb } from '../compile/runner';
import { STUDY_THREAD_ENTRY } from '../paths';

const IDLE_MS = 120_000;
const TIME_LIMIT_SECONDS = 60;
const MAX_WAITING = 32;

function startThread(name: ThreadJob, noun: string) {
  const pool = new Piscina({
    filename: pathToFileURL(STUDY_THREAD_ENTRY).href,
    name,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: memoryLimitMb() },
  }).on('error', (err) => log.warn({ err }, 'an idle thread broke'));

  async function run(task: unknown): Promise<ThreadAnswer> {
    if (pool.queueSize >= MAX_WAITING) {
      const message = `Too many ${noun}s are waiting. Ask again in a moment.`;
      return { code: 'not_ready', message };
    }
    const signal = AbortSignal.timeout(1000 * TIME_LIMIT_SECONDS);
    try {
      return { value: await pool.run(task, { signal }) };
    } catch (error) {
      if (!signal.aborted && !isOutOfMemory(error)) throw error;
      const message = signal.aborted
        ? `The ${noun} did not end within ${TIME_LIMIT_SECONDS} s.`
        : `The ${noun} needed more than ${memoryLimitMb()} MB of memory. Raise MERLIN_COMPILE_MEMORY_MB.`;
      return { code: 'conflict', message };
    }
  }
  return { pool, run };
}

/** Opening large configs, or reading a large file, would otherwise hold up every request. */
export function startThreads(): () => Promise<unknown> {
  const [tracer, reader] = [startThread('trace', 'trace'), startThread('readTopology', 'import')];
  lendThreads({ trace: tracer.run, readTopology: reader.run });
  return () => Promise.all([tracer.pool.destroy(), reader.pool.destroy()]);
}
