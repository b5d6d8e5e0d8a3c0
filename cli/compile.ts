import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { formatRate } from '@/lib/common/rates';
import {
  type CompileProgress,
  DEFAULT_TIME_LIMIT_SECONDS,
  type Objective,
  OBJECTIVES,
} from '@/lib/compiler/options';
import { type CompileReport, refusal, type RouteReport } from '@/lib/pipeline/report';
import type { Topology } from '@/lib/topology/model';
import { EXIT, UsageError } from './support/exit';
import {
  readPolicyFile,
  readTopologyFile,
  type TopologyFlags,
  withTopologyOptions,
} from './support/files';
import { formatTable, inFile, printDiagnostics, printJson, printText } from './support/output';

const MAX_TIME_LIMIT_SECONDS = 1_000_000;
const MAX_PRINTED_GUARANTEES = 50;
const CLEAR_LINE = '\r\x1b[K';

interface Flags extends TopologyFlags {
  objective: Objective;
  timeLimit: number;
  out?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('compile')
    .description('compile a policy for a topology')
    .argument('<topology>', 'a topology file')
    .argument('<policy>', 'a policy file')
    .addOption(
      new Option('--objective <o>', 'what to minimize').choices(OBJECTIVES).default('shortest'),
    )
    .option('--time-limit <s>', 'seconds to find a plan', parseSeconds, DEFAULT_TIME_LIMIT_SECONDS)
    .option('--out <dir>', 'write the plan and the files for each device')
    .option('--json', 'print the result as JSON');
  withTopologyOptions(command).action(run);
}

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_TIME_LIMIT_SECONDS) return seconds;
  throw new InvalidArgumentError(`Give seconds above 0, up to ${MAX_TIME_LIMIT_SECONDS}.`);
}

async function run(topologyPath: string, policyPath: string, flags: Flags): Promise<void> {
  if (flags.out === '') throw new UsageError('--out needs the name of a folder');
  const policy = await readPolicyFile(policyPath);
  const imported = await readTopologyFile(topologyPath, flags);
  const report =
    imported.topology && policy.text !== undefined
      ? await compile(policy.text, imported.topology, flags)
      : refusal('invalid', flags.objective, []);
  const ofPolicy = [...policy.diagnostics, ...report.diagnostics];

  if (flags.json) {
    const diagnostics = [
      ...inFile(topologyPath, imported.diagnostics),
      ...inFile(policyPath, ofPolicy),
    ];
    printJson({ ...report, diagnostics });
  } else {
    printDiagnostics(topologyPath, imported.diagnostics);
    printDiagnostics(policyPath, ofPolicy);
    printText(describe(report));
  }
  process.exitCode = hasPlan(report) ? EXIT.yes : EXIT.refused;
}

async function compile(policy: string, topology: Topology, flags: Flags): Promise<CompileReport> {
  const { CompileCrash, compileInThread } = await import('@/worker/compile/runner');
  const { objective, timeLimit: timeLimitSeconds, out } = flags;
  const output = out === undefined ? undefined : { folder: resolve(out) };
  const onProgress = ({ stage, value }: CompileProgress) => {
    const best = value === undefined ? '' : `, best so far ${formatValue(objective, value)}`;
    if (process.stderr.isTTY) process.stderr.write(`${CLEAR_LINE}compiling: ${stage}${best}`);
  };
  try {
    const task = { policy, topology, objective, timeLimitSeconds, output };
    const { report, writeError } = await compileInThread(task, { onProgress });
    if (writeError) throw new UsageError(`cannot write to ${out}: ${writeError}`);
    return report;
  } catch (error) {
    if (!(error instanceof CompileCrash)) throw error;
    return refusal('unknown', objective, [{ severity: 'error', message: error.message }]);
  } finally {
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}

function hasPlan({ status }: CompileReport): boolean {
  return status === 'optimal' || status === 'feasible';
}

function describe(report: CompileReport): string {
  const { status, objective, counts, guaranteed } = report;
  if (!hasPlan(report)) return formatTable([['status', status]]);
  const value = formatValue(objective.name, objective.value!);
  const bound = formatValue(objective.name, objective.bound ?? 0);
  const summary = formatTable([
    ['status', status],
    ['objective', `${objective.name}: ${value}${status === 'optimal' ? '' : ` (bound ${bound})`}`],
    ['classes', `${counts.classes}, of which ${counts.guaranteed} guaranteed`],
    ['rules', `${counts.rules}`],
    ['queues', `${counts.queues}`],
    ...report.unenforced.map((reason) => ['not enforced', reason]),
  ]);
  if (guaranteed.length === 0) return summary;
  const paths = guaranteed
    .slice(0, MAX_PRINTED_GUARANTEES)
    .map((route) => [route.statement, formatRate(route.minBps), formatRoute(route)]);
  const omitted = guaranteed.length - paths.length;
  const rest = omitted > 0 ? `\nand ${omitted} more; --json lists them all` : '';
  return `${summary}\n\n${formatTable(paths)}${rest}`;
}

function formatRoute({ path, functions }: RouteReport): string {
  const placements = functions.map(({ name, at }) => `${name} at ${at}`).join(', ');
  return path.join(' → ') + (placements && `  (${placements})`);
}

function formatValue(objective: Objective, value: number): string {
  if (objective === 'min-max-ratio') return `${Number((value * 100).toPrecision(4))} %`;
  return objective === 'shortest' ? `${formatRate(value)} × hops` : formatRate(value);
}
