import type { Command } from 'commander';
import { formatRate } from '@/lib/common/rates';
import { DEFAULT_TIME_LIMIT_SECONDS } from '@/lib/compiler/options';
import type { HopReport, PacketReport, TraceQuery, TraceReport } from '@/lib/deploy/trace/report';
import { describeShaper, printTest } from '@/lib/deploy/trace/words';
import type { Topology } from '@/lib/topology/model';
import { EXIT, UsageError } from './support/exit';
import {
  readPolicyFile,
  readTopologyFile,
  withTopologyOptions,
  type TopologyFlags,
} from './support/files';
import { formatTable, inFile, printDiagnostics, printJson, printText } from './support/output';

interface Flags extends TopologyFlags, TraceQuery {
  json?: boolean;
}

function describePacket(packet: PacketReport, except: PacketReport = {}): string {
  const changed = Object.entries(packet).filter(([field, value]) => except[field] !== value);
  return changed.map(([field, value]) => printTest(field, value)).join(' and ');
}

function hopRows(hop: HopReport): string[][] {
  const { mark, shaper, rules, meter, out, queue } = hop;
  const steps = [
    mark && ['mark', `${mark}, for its payload`],
    shaper && ['shaper', describeShaper(shaper)],
    ...rules.map((rule) => ['rule', rule.replace(/^cookie=\w+,/, '')]),
    meter && ['meter', `${meter.id}: at most ${formatRate(meter.rateBps)}`],
    hop.function && ['function', hop.function],
    queue && ['queue', `${queue.id}: at least ${formatRate(queue.minBps)}`],
    out && ['out', `port ${out.port}, to ${out.to}`],
  ].filter((step) => Array.isArray(step));
  return steps.length > 0
    ? steps.map((step, index) => [index === 0 ? hop.node : '', ...step])
    : [[hop.node]];
}

function describe({
  packet,
  received,
  statement,
  path,
  functions,
  reason,
  hops,
}: TraceReport): string {
  const changes = received && describePacket(received, packet);
  const placements = functions.map(({ name, at }) => `${name} at ${at}`).join(', ');
  const summary = [
    ['packet', describePacket(packet)],
    ['statement', statement ?? 'none'],
    ['path', path.join(' → ') + (placements && `  (${placements})`)],
    ['result', reason ?? `delivered to ${path.at(-1)}${changes && `, with ${changes}`}`],
  ];
  return `${formatTable(summary)}\n\n${formatTable(hops.flatMap(hopRows))}`;
}

async function trace(topology: Topology, policy: string, query: TraceQuery) {
  const { prepareTraces, probeOf, reportTrace } = await import('@/lib/deploy/trace');
  const probe = probeOf(topology, query, '; merlin topology show lists them');
  if ('diagnostic' in probe) {
    const { column, message } = probe.diagnostic;
    throw new UsageError(`--${probe.part}${column ? `, column ${column}` : ''}: ${message}`);
  }
  const { compilePolicy } = await import('@/lib/pipeline/compile-policy');
  const { report, configs } = await compilePolicy(policy, topology, {
    objective: 'shortest',
    timeLimitSeconds: DEFAULT_TIME_LIMIT_SECONDS,
  });
  const result = configs && reportTrace(prepareTraces(topology, configs, report.statements), probe);
  return { result, diagnostics: report.diagnostics };
}

async function run(topologyPath: string, policyPath: string, flags: Flags): Promise<void> {
  const policy = await readPolicyFile(policyPath);
  const { topology, diagnostics: ofTopology } = await readTopologyFile(topologyPath, flags);
  const traced =
    topology && policy.text !== undefined ? await trace(topology, policy.text, flags) : undefined;
  const diagnostics = [
    ...inFile(topologyPath, ofTopology),
    ...inFile(policyPath, [...policy.diagnostics, ...(traced?.diagnostics ?? [])]),
  ];
  if (flags.json) {
    printJson({ ...traced?.result, diagnostics });
  } else {
    for (const diagnostic of diagnostics) printDiagnostics(diagnostic.file, [diagnostic]);
    if (traced?.result) printText(describe(traced.result));
  }
  process.exitCode = traced?.result ? EXIT.yes : EXIT.refused;
}

export function register(program: Command): void {
  const command = program
    .command('trace')
    .description('follow one packet through the configs that a policy compiles to')
    .argument('<topology>', 'a topology file')
    .argument('<policy>', 'a policy file')
    .requiredOption('--from <host>', 'the host that sends the packet')
    .requiredOption('--to <host>', 'the host that it is for')
    .option('--packet <predicate>', "what the packet is like, such as 'tcp.dst = 80'")
    .option('--json', 'print the result as JSON');
  withTopologyOptions(command).action(run);
}
