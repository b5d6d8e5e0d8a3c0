import { totalmem } from 'node:os';
import { pathToFileURL } from 'node:url';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { CompileProgress } from '@/lib/compiler/options';
import { type CompileReport, refusal } from '@/lib/pipeline/report';
import { COMPILE_THREAD_ENTRY } from '../paths';
import type { CompileTask, ThreadResult } from './thread';

/** Time for the solver to notice its own limit and hand over the best plan that it has. */
const GRACE_SECONDS = 2;
const GRACE_SHARE = 0.1;
/** A plan that was found in time is not thrown away while its rules are being written. */
const MIN_FINISH_SECONDS = 60;

/** The thread broke, and no report came of it. The message is short, and for the user. */
export class CompileCrash extends Error {}

interface Control {
  /** Ends the thread, and rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: CompileProgress) => void;
  threadEntry?: string;
}

/**
 * Compiles in a thread of its own. The solver's memory never shrinks and cannot be trusted after
 * an abort, so no thread serves twice. An overrun gives a report with the status `unknown`.
 */
export async function compileInThread(
  task: CompileTask,
  { signal, onProgress, threadEntry = COMPILE_THREAD_ENTRY }: Control = {},
): Promise<ThreadResult> {
  const memoryMb = memoryLimitMb();
  const pool = new Piscina({
    filename: pathToFileURL(threadEntry).href,
    minThreads: 0,
    maxThreads: 1,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: memoryMb, maxYoungGenerationSizeMb: 192 },
  });
  const { port1, port2 } = new MessageChannel();
  let timer: NodeJS.Timeout | undefined;
  const interrupted = new Promise<ThreadResult>((resolve, reject) => {
    const allow = (seconds: number) => {
      clearTimeout(timer);
      timer = setTimeout(() => resolve({ report: overrun(task) }), seconds * 1000);
    };
    allow(task.timeLimitSeconds + Math.max(GRACE_SECONDS, task.timeLimitSeconds * GRACE_SHARE));
    port1.on('message', (progress: CompileProgress) => {
      if (progress.stage === 'emit') {
        allow(Math.max(task.timeLimitSeconds, MIN_FINISH_SECONDS));
      }
      onProgress?.(progress);
    });
    pool.on('error', reject);
  });
  try {
    const running = pool.run({ task, progressPort: port2 }, { transferList: [port2], signal });
    return await Promise.race([running, interrupted]);
  } catch (error) {
    signal?.throwIfAborted();
    throw new CompileCrash(explain(error, memoryMb), { cause: error });
  } finally {
    clearTimeout(timer);
    port1.removeAllListeners('message').close();
    // Freeing a large heap takes a while, and the answer need not wait for it.
    void pool.destroy();
  }
}

function memoryLimitMb(): number {
  const setting = Number(process.env.MERLIN_COMPILE_MEMORY_MB);
  return setting > 0 ? setting : Math.min(4096, Math.floor(totalmem() / 2 ** 21));
}

function overrun({ objective, timeLimitSeconds }: CompileTask): CompileReport {
  const message =
    `the time limit of ${timeLimitSeconds} s passed with neither a plan nor a proof that there is none\n` +
    'raise the time limit, or ask for fewer guarantees';
  return refusal('unknown', objective, [{ severity: 'error', message }]);
}

function explain(error: unknown, memoryMb: number): string {
  const { code, message = String(error) } = error as NodeJS.ErrnoException;
  if (code === 'ERR_WORKER_OUT_OF_MEMORY') {
    return (
      `the compiler needed more than its ${memoryMb} MB of memory\n` +
      'make the policy smaller, or raise MERLIN_COMPILE_MEMORY_MB'
    );
  }
  if (message.includes('Aborted(')) {
    return 'the solver stopped, most likely at its 2 GiB of memory\nask for fewer guarantees';
  }
  return `the compiler failed: ${message.slice(0, 300)}`;
}
