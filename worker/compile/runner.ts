import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { CompileProgress } from '@/lib/compiler/options';
import { type CompileReport, refusal } from '@/lib/pipeline/report';
import { COMPILE_THREAD_ENTRY } from '../paths';
import { setting } from '../settings';
import type { CompileTask, ThreadResult } from './thread';
import { ProgressThrottle } from './throttle';

/** Time for the solver to notice its own limit and hand over the best plan that it has. */
const GRACE_SECONDS = 2;
const GRACE_SHARE = 0.1;
/** A plan that was found in time is not thrown away while its rules are being written. */
const MIN_FINISH_SECONDS = 60;
/** A run without the solver gets twice the time that the first plan took, and at least this. */
const MIN_RESCUE_SECONDS = 2;

/** The thread broke, and no report came of it. The message is short, and for the user. */
export class CompileCrash extends Error {}

export interface Control {
  /** Ends the thread, and rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: CompileProgress) => void;
  threadEntry?: string;
  /** An idle thread: one that was kept, or one from `startThread` that has been loading meanwhile. */
  thread?: Piscina;
  /** Is offered a thread that has done its job. Unless it answers true, the thread is ended. */
  keepThread?: (thread: Piscina, result: ThreadResult) => boolean;
}

export function startThread(entry = COMPILE_THREAD_ENTRY): Piscina {
  return new Piscina({
    filename: pathToFileURL(entry).href,
    minThreads: 1,
    maxThreads: 1,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: memoryLimitMb(), maxYoungGenerationSizeMb: 48 },
  });
}

/**
 * Compiles in a thread of its own. If the solver overruns or aborts when there is a plan already,
 * the plan is found again without it. Any other overrun gives a report with the status `unknown`.
 */
export async function compileInThread(
  task: CompileTask,
  control: Control = {},
): Promise<ThreadResult> {
  const started = performance.now();
  const throttle = new ProgressThrottle((progress) => control.onProgress?.(progress));
  let isSearching = false;
  let secondsToPlan: number | undefined;
  const onProgress = (progress: CompileProgress) => {
    isSearching = progress.stage === 'provision';
    if (progress.value !== undefined) secondsToPlan ??= (performance.now() - started) / 1000;
    throttle.push(progress);
  };
  try {
    let outcome = await attempt(task, { ...control, onProgress });
    // A search that makes room among kept paths reports no values, so it may have had a plan too.
    if (isLost(outcome) && isSearching && (secondsToPlan !== undefined || task.keep)) {
      const seconds = Math.max(MIN_RESCUE_SECONDS, 2 * (secondsToPlan ?? 0));
      outcome = (await rescue(task, seconds, outcome, control)) ?? outcome;
    }
    if (outcome instanceof CompileCrash) throw outcome;
    return outcome === 'overrun' ? { report: overrun(task) } : outcome;
  } finally {
    throttle.stop();
  }
}

type Loss = 'overrun' | CompileCrash;

function isLost(outcome: ThreadResult | Loss): outcome is Loss {
  return outcome === 'overrun' || outcome instanceof CompileCrash;
}

async function rescue(
  task: CompileTask,
  timeLimitSeconds: number,
  loss: Loss,
  { signal, threadEntry }: Control,
): Promise<ThreadResult | undefined> {
  const local = { ...task, localOnly: true, timeLimitSeconds };
  const outcome = await attempt(local, { signal, threadEntry });
  if (isLost(outcome) || outcome.report.objective.value === null) return undefined;
  const cause =
    loss === 'overrun' ? `overran the time limit of ${task.timeLimitSeconds} s` : 'broke down';
  outcome.report.diagnostics.push({
    severity: 'notice',
    message:
      `the solver ${cause} and was stopped\n` +
      'this plan was found without it: every guarantee holds, but a better plan may exist',
  });
  return outcome;
}

async function attempt(
  task: CompileTask,
  { signal, onProgress, threadEntry, keepThread, thread: pool = startThread(threadEntry) }: Control,
): Promise<ThreadResult | Loss> {
  const { port1, port2 } = new MessageChannel();
  let timer: NodeJS.Timeout | undefined;
  let isKept = false;
  const interrupted = new Promise<Loss>((resolve, reject) => {
    const allow = (seconds: number) => {
      clearTimeout(timer);
      timer = setTimeout(() => resolve('overrun'), seconds * 1000);
    };
    allow(task.timeLimitSeconds + Math.max(GRACE_SECONDS, task.timeLimitSeconds * GRACE_SHARE));
    port1.on('message', (progress: CompileProgress) => {
      if (progress.stage === 'emit') {
        allow(Math.max(task.timeLimitSeconds, MIN_FINISH_SECONDS));
      } else if (progress.stage === 'check') {
        // The checker has no solver to overrun, and limits of its own.
        clearTimeout(timer);
      }
      onProgress?.(progress);
    });
    pool.on('error', reject);
  });
  try {
    const running = pool.run({ task, progressPort: port2 }, { transferList: [port2], signal });
    const outcome: ThreadResult | Loss = await Promise.race([running, interrupted]);
    if (keepThread && !isLost(outcome)) isKept = keepThread(pool, outcome);
    return outcome;
  } catch (error) {
    signal?.throwIfAborted();
    // The error comes by another channel, and may have overtaken the news of a plan.
    for (let late; (late = receiveMessageOnPort(port1));) onProgress?.(late.message);
    return new CompileCrash(explain(error, memoryLimitMb()), { cause: error });
  } finally {
    clearTimeout(timer);
    port1.removeAllListeners('message').close();
    // Freeing a large heap takes a while, and the answer need not wait for it.
    if (!isKept) void pool.destroy();
  }
}

export function memoryLimitMb(): number {
  return setting('MERLIN_COMPILE_MEMORY_MB');
}

function overrun({ objective, timeLimitSeconds }: CompileTask): CompileReport {
  const message =
    `the time limit of ${timeLimitSeconds} s passed with neither a plan nor a proof that there is none\n` +
    'raise the time limit, or ask for fewer guarantees';
  return refusal('unknown', objective, [{ severity: 'error', message }]);
}

export function isOutOfMemory(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
}

function explain(error: unknown, memoryMb: number): string {
  const { message = String(error) } = error as Error;
  if (isOutOfMemory(error)) {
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
