// The entry point of a compile thread. A plan and its configs are too large to clone to another
// thread, so this one packs them or writes them out.
import type { MessagePort } from 'node:worker_threads';
import type { CompileOptions, CompileProgress, DeployedPlan } from '@/lib/compiler/options';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { outputFiles } from '@/lib/pipeline/output-files';
import { type CompileReport, refusal } from '@/lib/pipeline/report';
import { WarmCompiler } from '@/lib/pipeline/warm-compiler';
import { pack, type Packed, unpack } from '@/lib/store/documents';
import type { Topology } from '@/lib/topology/model';
import { NewerFolder, replaceOutput } from './output-folder';
import type { TenantsOfTask } from './tenants/composed-compile';

export interface CompileTask extends Omit<CompileOptions, 'onProgress' | 'keep'> {
  policy: string;
  topology: Topology;
  /** With these, what is compiled is their composition with the policy. */
  tenants?: TenantsOfTask;
  /** The plan whose paths to keep: as the database holds it, or in an earlier output folder. */
  keep?: { topology: Topology; plan: Packed } | { folder: string };
  /** What to do with the plan and configs. Without it, they are dropped. */
  output?: 'pack' | { folder: string };
  /** The thread may serve again, so it remembers this policy, and uses what it has of the last. */
  warm?: boolean;
}

export interface ThreadResult {
  report: CompileReport;
  packed?: { plan: Packed; configs: Packed; composition?: Packed };
  /** Why the output folder could not be written. */
  writeError?: string;
  /** Why the folder to keep could not be used. */
  keepError?: string;
  /** After a warm task: the thread's heap and the solver's memory, garbage included. */
  heldBytes?: number;
}

interface Message {
  task: CompileTask;
  progressPort: MessagePort;
}

type Run = WarmCompiler['compile'];

const compiler = new WarmCompiler();

export default async function serve(message: Message): Promise<ThreadResult> {
  if (!message.task.warm) return composeAndCompile(message, compilePolicy);
  const result = await composeAndCompile(message, compiler.compile.bind(compiler));
  const { heapUsed, external } = process.memoryUsage();
  return { ...result, heldBytes: heapUsed + external };
}

async function composeAndCompile(message: Message, run: Run): Promise<ThreadResult> {
  const { tenants, ...task } = message.task;
  if (!tenants) return compile(message, run);
  // Loaded late, so that a policy with no tenants does not pay for the verifier.
  const { compositionOf, reportOnRoot } = await import('./tenants/composed-compile');
  const composition = compositionOf(task.policy, task.topology, tenants);
  if (!composition) return compile({ ...message, task }, run);
  const composed = { ...message, task: { ...task, policy: composition.text } };
  const { report, packed } = await compile(composed, run);
  return {
    report: reportOnRoot(report, composition, { ...task, tenants }),
    packed: packed && { ...packed, composition: pack(composition) },
  };
}

async function compile(message: Message, run: Run): Promise<ThreadResult> {
  const { policy, topology, output, keep: source, ...options } = message.task;
  const keep = source && (await load(source));
  if (keep && 'fault' in keep) {
    return { report: refusal('invalid', options.objective, []), keepError: keep.fault };
  }
  const onProgress = changesOnly((progress) => message.progressPort.postMessage(progress));
  const { report, plan, configs } = await run(policy, topology, {
    ...options,
    keep,
    onProgress,
  });
  if (!plan || !configs || !output) return { report };
  if (output === 'pack') return { report, packed: { plan: pack(plan), configs: pack(configs) } };
  try {
    replaceOutput(output.folder, outputFiles(topology, plan, configs));
    return { report };
  } catch (error) {
    if (!(error instanceof NewerFolder || (error as NodeJS.ErrnoException).syscall)) throw error;
    return { report, writeError: (error as Error).message };
  }
}

async function load(
  source: NonNullable<CompileTask['keep']>,
): Promise<DeployedPlan | { fault: string }> {
  if ('plan' in source) return { topology: source.topology, plan: unpack(source.plan) };
  // Loaded late, so that a run with nothing to keep does not pay for the validators.
  const { readKeptFolder } = await import('./kept-folder');
  return readKeptFolder(source.folder);
}

/** No timer fires here while the search runs, so it is the receiver that throttles. */
function changesOnly(send: (progress: CompileProgress) => void) {
  let last: CompileProgress | undefined;
  return (progress: CompileProgress) => {
    const { stage, value, bound } = progress;
    if (stage !== last?.stage || value !== last.value || bound !== last.bound) send(progress);
    last = progress;
  };
}
