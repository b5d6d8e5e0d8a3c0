import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Objective } from '@/lib/compiler/options';
import type { CompileReport } from '@/lib/pipeline/report';
import { median } from './measure';
import type { Workload } from './workloads';

const ROOT = join(import.meta.dirname, '..');

/** Has a process print its peak memory in KiB as its last words. */
const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => process.stderr.write('\\n' + process.resourceUsage().maxRSS));`;

/** The limit given to our compiler and to the paper's MIP alike. */
export const TIME_LIMIT_SECONDS = Number(process.env.MERLIN_BENCH_SECONDS ?? 40);

export interface WholeRun {
  ms: number;
  memoryMib: number;
  report: CompileReport;
}

export interface BaselineRun {
  /** From building the model to its answer. */
  ms: number;
  /** The objective of its plan, or why it has none. */
  outcome: number | 'no plan' | 'out of memory';
}

function withFiles<T>(
  { topology, policy }: Workload,
  use: (files: string[], folder: string) => T,
): T {
  const folder = mkdtempSync(join(tmpdir(), 'merlin-bench-'));
  try {
    const files = [join(folder, 'topology.json'), join(folder, 'policy.mln')];
    writeFileSync(files[0], JSON.stringify(topology));
    writeFileSync(files[1], policy);
    return use(files, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `merlin compile` from files to configs, in a process of its own. The time is the median of the runs. */
export function wholeRun(
  workload: Workload,
  objective: Objective,
  runs = 1,
  seconds = TIME_LIMIT_SECONDS,
): WholeRun {
  return withFiles(workload, (files, folder) => {
    const flags = [
      '--objective',
      objective,
      '--time-limit',
      `${seconds}`,
      '--out',
      join(folder, 'out'),
      '--json',
    ];
    const args = [
      '--import',
      REPORT_MEMORY,
      join(ROOT, 'dist/merlin.js'),
      'compile',
      ...files,
      ...flags,
    ];
    const results = Array.from({ length: runs }, () => {
      const start = performance.now();
      const { stdout, stderr } = spawnSync(process.execPath, args, {
        encoding: 'utf8',
        maxBuffer: Infinity,
      });
      return {
        ms: performance.now() - start,
        memoryMib: Number(stderr.split('\n').at(-1)) / 1024,
        report: JSON.parse(stdout) as CompileReport,
      };
    });
    return { ...results[0], ms: median(results.map(({ ms }) => ms)) };
  });
}

/** The paper's MIP, stopped as soon as it has a plan as good as `target`. HiGHS may overrun, so it is ended from outside. */
export function baselineRun(workload: Workload, objective: Objective, target: number): BaselineRun {
  return withFiles(workload, (files) => {
    const args = [
      join(import.meta.dirname, 'paper-mip.js'),
      ...files,
      objective,
      `${TIME_LIMIT_SECONDS}`,
      `${target}`,
    ];
    const start = performance.now();
    const { stdout, error } = spawnSync(process.execPath, args, {
      encoding: 'utf8',
      timeout: TIME_LIMIT_SECONDS * 1250 + 5000,
      killSignal: 'SIGKILL',
    });
    return stdout
      ? (JSON.parse(stdout) as BaselineRun)
      : { ms: performance.now() - start, outcome: error ? 'no plan' : 'out of memory' };
  });
}

export function formatGap({ status, objective }: CompileReport): string {
  return status === 'feasible'
    ? `${((objective.value! / objective.bound! - 1) * 100).toFixed(2)} %`
    : status;
}
