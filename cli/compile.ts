import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { formatGap } from '@/lib/api/gap';
import { formatRate } from '@/lib/common/rates';
import {
  type CompileProgress,
  DEFAULT_GAP,
  DEFAULT_TIME_LIMIT_SECONDS,
  type Objective,
  OBJECTIVES,
} from '@/lib/compiler/options';
import { type CompileReport, hasPlan, type RouteReport } from '@/lib/pipeline/report';
import type { CompileSettings } from './reports/compile';
import { policyAt, printFileDiagnostics, topologyAt } from './reports/files';
import { MAX_TIME_LIMIT_SECONDS } from './reports/inputs';
import { EXIT, UsageError } from './support/exit';
import { type TopologyFlags, withTopologyOptions } from './support/files';
import { formatTable, printJson, printText } from './support/output';

const MAX_PRINTED_PATHS = 50;
const CLEAR_LINE = '\r\x1b[K';

interface Flags extends TopologyFlags {
  objective: Objective;
  timeLimit: number;
  /** In percent. */
  gap: number;
  keep?: string;
  out?: string;
  check?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('compile')
    .description('compile a policy for a topology')
    .argument('<topology>', 'a topology file')
    .argument('<policy>', 'a policy file')
    .addOption(objectiveOption())
    .option('--time-limit <s>', 'seconds to find a plan', parseSeconds, DEFAULT_TIME_LIMIT_SECONDS)
    .option(
      '--gap <percent>',
      'stop this close to the proven bound',
      parsePercent,
      100 * DEFAULT_GAP,
    )
    .option('--keep <dir>', 'keep the paths of an earlier --out where they still fit')
    .option('--out <dir>', 'write the plan and the files for each device')
    .option('--check', 'check the configs against the policy, however large they are')
    .option('--json', 'print the result as JSON');
  withTopologyOptions(command).action(run);
}

export function objectiveOption(): Option {
  return new Option('--objective <o>', 'what to minimize').choices(OBJECTIVES).default('shortest');
}

export function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_TIME_LIMIT_SECONDS) return seconds;
  throw new InvalidArgumentError(`Give seconds above 0, up to ${MAX_TIME_LIMIT_SECONDS}.`);
}

function parsePercent(text: string): number {
  const percent = /\d/.test(text) ? Number(text.replace(/%$/, '')) : NaN;
  if (percent >= 0 && percent <= 100) return percent;
  throw new InvalidArgumentError('Give a percentage from 0 to 100, such as 0.5.');
}

async function run(topologyPath: string, policyPath: string, flags: Flags): Promise<void> {
  if (flags.out === '') throw new UsageError('--out needs the name of a folder');
  if (flags.keep === '') throw new UsageError('--keep needs the name of a folder');
  const policy = await policyAt(policyPath);
  const thread = (await import('@/worker/compile/runner')).startThread();
  const imported = await topologyAt(topologyPath, flags);
  const { compileReport } = await import('./reports/compile');
  const onProgress = (progress: CompileProgress) =>
    showStatus(describeProgress(flags.objective, progress));
  const compiling = compileReport(imported, policy, settingsOf(flags), { onProgress, thread });
  const { report, keepError, writeError } = await compiling.finally(() => showStatus(''));
  if (keepError) {
    throw new UsageError(
      `cannot keep the paths in ${flags.keep}: ${keepError}\n` +
        '  name a folder as an earlier --out wrote it, or leave out --keep',
    );
  }
  if (writeError) throw new UsageError(`cannot write to ${flags.out}: ${writeError}`);

  if (flags.json) {
    printJson(report, process.stdout.isTTY === true);
  } else {
    printFileDiagnostics(report.diagnostics);
    printText(describe(report));
  }
  process.exitCode = hasPlan(report) ? EXIT.yes : EXIT.refused;
}

function settingsOf({ objective, timeLimit, gap, check, ...flags }: Flags): CompileSettings {
  const [keep, output] = [flags.keep, flags.out].map((path) =>
    path === undefined ? undefined : { folder: resolve(path) },
  );
  return { objective, timeLimitSeconds: timeLimit, gap: gap / 100, keep, check, output };
}

function showStatus(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + line);
}

function describeProgress(objective: Objective, { stage, value, bound }: CompileProgress): string {
  const best =
    value === undefined
      ? []
      : [`best so far ${formatValue(objective, value)}`, formatGap(value, bound)];
  return [`compiling: ${stage}`, ...best].filter(Boolean).join(', ');
}

function describe(report: CompileReport): string {
  const { status, counts, guaranteed, moved } = report;
  if (!hasPlan(report)) return formatTable([['status', status]]);
  const summary = formatTable([
    ['status', status],
    ['objective', describeObjective(report)],
    ['classes', `${counts.classes}, of which ${counts.guaranteed} guaranteed`],
    ...(moved ? [['moved', describeMoved(moved.length, status)]] : []),
    ['rules', `${counts.rules}`],
    ['queues', `${counts.queues}`],
    ['check', report.check.status === 'passed' ? 'passed' : 'skipped; --check runs it at any size'],
    ...report.unenforced.map((reason) => ['not enforced', reason]),
  ]);
  const paths = listPaths(guaranteed, (route) => [
    [route.statement, formatRate(route.minBps), formatRoute(route)],
  ]);
  const moves = listPaths(moved ?? [], ({ statement, from, to }) => [
    [statement, 'moved from', from.join(' → ')],
    ['', 'to', to.join(' → ')],
  ]);
  return [summary, paths, moves].filter(Boolean).join('\n\n');
}

function describeObjective({ status, objective: { name, value, bound } }: CompileReport): string {
  const amount = `${name}: ${formatValue(name, value!)}`;
  if (status === 'optimal') return amount;
  const proof = [`bound ${formatValue(name, bound!)}`, formatGap(value!, bound)];
  return `${amount} (${proof.filter(Boolean).join(', ')})`;
}

function describeMoved(count: number, status: CompileReport['status']): string {
  const moved = `${count} guaranteed ${count === 1 ? 'class' : 'classes'}`;
  return status === 'optimal' ? moved : `${moved}; leave out --keep to re-optimize`;
}

function listPaths<T>(items: T[], rowsOf: (item: T) => string[][]): string {
  const omitted = items.length - MAX_PRINTED_PATHS;
  const rest = omitted > 0 ? `\nand ${omitted} more; --json lists them all` : '';
  return formatTable(items.slice(0, MAX_PRINTED_PATHS).flatMap(rowsOf)) + rest;
}

function formatRoute({ path, functions }: RouteReport): string {
  const placements = functions.map(({ name, at }) => `${name} at ${at}`).join(', ');
  return path.join(' → ') + (placements && `  (${placements})`);
}

function formatValue(objective: Objective, value: number): string {
  if (objective === 'min-max-ratio') return `${Number((value * 100).toPrecision(4))} %`;
  return objective === 'shortest' ? `${formatRate(value)} × hops` : formatRate(value);
}
