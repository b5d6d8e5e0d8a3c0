import type { Command } from 'commander';
import { formatRate } from '@/lib/common/rates';
import { describeLimits, describeParameters } from '@/lib/topology/describe';
import type { Topology } from '@/lib/topology/model';
import { EXIT } from './support/exit';
import { readTopologyFile, withTopologyOptions, type TopologyFlags } from './support/files';
import { formatTable, printDiagnostics, printJson, printText } from './support/output';
import { registerWriters } from './topology-write';

function describe({ nodes, links }: Topology): string {
  const count = (kind: string): number => nodes.filter((node) => node.kind === kind).length;
  const summary = `switches: ${count('switch')}, hosts: ${count('host')}, middleboxes: ${count('middlebox')}, links: ${links.length}`;
  const nodeTable = formatTable([
    ['NODE', 'KIND', 'IP', 'MAC', 'FUNCTIONS', 'LABEL'],
    ...nodes.map(({ name, kind, ip = '', subnet, mac = '', functions = [], label = '' }) => {
      const address = subnet ? `${ip} for ${subnet}` : ip;
      return [name, kind, address, mac, functions.join(','), label];
    }),
  ]);
  const linkTable = formatTable([
    ['LINK', 'A', 'PORT', 'B', 'PORT', 'CAPACITY'],
    ...links.map(({ a, aPort, b, bPort, capacityBps, halfDuplex }, index) => {
      const capacity = formatRate(capacityBps) + (halfDuplex ? ', half duplex' : '');
      return [index, a, aPort, b, bPort, capacity].map(String);
    }),
  ]);
  const settings = nodes.flatMap(({ name, parameters = {}, limits }) => [
    ...Object.entries(parameters).map(([owner, given]) => [
      name,
      owner,
      describeParameters(given).join('; '),
    ]),
    ...(limits ? [[name, '(limits)', describeLimits(limits)]] : []),
  ]);
  const settingTables =
    settings.length > 0 ? [formatTable([['NODE', 'FUNCTION', 'SETTINGS'], ...settings])] : [];
  return [summary, nodeTable, ...settingTables, linkTable].join('\n\n');
}

async function show(file: string, flags: TopologyFlags & { json?: boolean }): Promise<void> {
  const { topology, diagnostics } = await readTopologyFile(file, flags);
  printDiagnostics(file, diagnostics);
  if (flags.json) printJson(topology ?? { diagnostics });
  else if (topology) printText(describe(topology));
  process.exitCode = topology ? EXIT.yes : EXIT.refused;
}

export function register(program: Command): void {
  const topology = program.command('topology').description('work with topology files');
  withTopologyOptions(topology.command('show'))
    .description('print what a file holds, with every port and address assigned')
    .argument('<file>', 'a topology in any format that Merlin reads')
    .option('--json', 'print it as Merlin JSON')
    .action(show);
  registerWriters(topology);
}
