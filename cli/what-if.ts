import type { Command } from 'commander';
import { formatCount, listOf } from '@/lib/common/words';
import { DEFAULT_TIME_LIMIT_SECONDS, type Objective } from '@/lib/compiler/options';
import {
  type Affected,
  DEFAULT_WHAT_IF_SECONDS,
  type LinkFailure,
  type WhatIfReport,
} from '@/lib/pipeline/what-if/report';
import type { Topology } from '@/lib/topology/model';
import { objectiveOption, parseSeconds } from './compile';
import { EXIT } from './support/exit';
import {
  readPolicyFile,
  readTopologyFile,
  type TopologyFlags,
  withTopologyOptions,
} from './support/files';
import { formatTable, inFile, printDiagnostics, printJson, printText } from './support/output';

const MAX_PRINTED_LINKS = 50;

interface Flags extends TopologyFlags {
  objective: Objective;
  timeLimit: number;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('what-if')
    .description('show what the failure of each link would cut off or leave without its guarantee')
    .argument('<topology>', 'a topology file')
    .argument('<policy>', 'a policy file')
    .addOption(objectiveOption())
    .option('--time-limit <s>', 'seconds to examine links', parseSeconds, DEFAULT_WHAT_IF_SECONDS)
    .option('--json', 'print the result as JSON');
  withTopologyOptions(command).action(run);
}

async function examine(topology: Topology, policy: string, { objective, timeLimit }: Flags) {
  const { compilePolicy } = await import('@/lib/pipeline/compile-policy');
  const { whatIf } = await import('@/lib/pipeline/what-if');
  const { report, plan } = await compilePolicy(policy, topology, {
    objective,
    timeLimitSeconds: DEFAULT_TIME_LIMIT_SECONDS,
    check: false,
  });
  const result = plan && (await whatIf(plan, topology, { objective, timeLimitSeconds: timeLimit }));
  return { result, diagnostics: report.diagnostics };
}

async function run(topologyPath: string, policyPath: string, flags: Flags): Promise<void> {
  const policy = await readPolicyFile(policyPath);
  const { topology, diagnostics: ofTopology } = await readTopologyFile(topologyPath, flags);
  const examined =
    topology && policy.text !== undefined ? await examine(topology, policy.text, flags) : undefined;
  const diagnostics = [
    ...inFile(topologyPath, ofTopology),
    ...inFile(policyPath, [...policy.diagnostics, ...(examined?.diagnostics ?? [])]),
  ];
  if (flags.json) {
    printJson({ ...examined?.result, diagnostics }, process.stdout.isTTY === true);
  } else {
    for (const diagnostic of diagnostics) printDiagnostics(diagnostic.file, [diagnostic]);
    if (examined?.result) printText(describe(examined.result, topology!.links.length));
  }
  process.exitCode = examined?.result ? EXIT.yes : EXIT.refused;
}

function describeAffected({ count, statements }: Affected, prefix = ''): string {
  if (count === 0) return '0';
  const shown = statements.slice(0, 3);
  const isAll = shown.reduce((sum, one) => sum + one.count, 0) === count;
  const names = [...shown.map(({ statement }) => statement), ...(isAll ? [] : ['others'])];
  return `${prefix}${formatCount(count)} of ${listOf(names)}`;
}

function rowOf({ link, a, b, cutOff, unguaranteed, proven, moved }: LinkFailure): string[] {
  return [
    `${link}`,
    `${a} – ${b}`,
    describeAffected(cutOff),
    describeAffected(unguaranteed, proven ? '' : 'up to '),
    formatCount(moved.guaranteed + moved.bestEffort),
  ];
}

function describe({ failures, unexamined }: WhatIfReport, linkCount: number): string {
  const inner = failures.filter(({ isolatesHost }) => !isolatesHost);
  const harmful = inner
    .filter(({ cutOff, unguaranteed }) => cutOff.count + unguaranteed.count > 0)
    .sort((x, y) => y.cutOff.count - x.cutOff.count || y.unguaranteed.count - x.unguaranteed.count);
  const counts: [number, string][] = [
    [harmful.length, 'would cut classes off or cost guarantees'],
    [failures.length - inner.length, "would cut a host off, being that host's only link"],
    [inner.length - harmful.length, 'would only move classes'],
    [linkCount - failures.length - unexamined.length, 'would change nothing'],
    [unexamined.length, 'went unexamined; raise --time-limit'],
  ];
  const summary = formatTable(
    counts
      .filter(([count], row) => row === 0 || count > 0)
      .map(([count, what]) => [`${formatCount(count)} ${count === 1 ? 'link' : 'links'}`, what]),
  );
  if (harmful.length === 0) return summary;
  const header = ['link', 'between', 'cut off', 'guarantees lost', 'moved'];
  const table = formatTable([header, ...harmful.slice(0, MAX_PRINTED_LINKS).map(rowOf)]);
  const omitted = harmful.length - MAX_PRINTED_LINKS;
  const rest = omitted > 0 ? `\nand ${formatCount(omitted)} more; --json lists them all` : '';
  return `${summary}\n\n${table}${rest}`;
}
