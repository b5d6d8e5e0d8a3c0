// The entry point of a compile thread. A plan and its configs are too large to clone to another
// thread, so this one packs them or writes them out.
import type { MessagePort } from 'node:worker_threads';
import type { CompileOptions, CompileProgress } from '@/lib/compiler/options';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { outputFiles } from '@/lib/pipeline/output-files';
import type { CompileReport } from '@/lib/pipeline/report';
import { pack, type Packed } from '@/lib/store/documents';
import type { Topology } from '@/lib/topology/model';
import { replaceOutput } from './output-folder';

const PROGRESS_INTERVAL_MS = 200;

export interface CompileTask extends Omit<CompileOptions, 'onProgress'> {
  policy: string;
  topology: Topology;
  /** What to do with the plan and configs. Without it, they are dropped. */
  output?: 'pack' | { folder: string };
}

export interface ThreadResult {
  report: CompileReport;
  packed?: { plan: Packed; configs: Packed };
  /** Why the output folder could not be written. */
  writeError?: string;
}

export default async function compile(message: {
  task: CompileTask;
  progressPort: MessagePort;
}): Promise<ThreadResult> {
  const { policy, topology, output, ...options } = message.task;
  const onProgress = throttled((progress) => message.progressPort.postMessage(progress));
  const { report, plan, configs } = await compilePolicy(policy, topology, {
    ...options,
    onProgress,
  });
  if (!plan || !configs || !output) return { report };
  if (output === 'pack') return { report, packed: { plan: pack(plan), configs: pack(configs) } };
  try {
    replaceOutput(output.folder, outputFiles(topology, plan, configs));
    return { report };
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return { report, writeError: (error as Error).message };
  }
}

/** Every new stage gets through. */
function throttled(send: (progress: CompileProgress) => void) {
  let last = { stage: '', at: 0 };
  return (progress: CompileProgress) => {
    const at = performance.now();
    if (progress.stage === last.stage && at - last.at < PROGRESS_INTERVAL_MS) return;
    last = { stage: progress.stage, at };
    send(progress);
  };
}
