import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '@/lib/common/words';
import type { DeviceConfigs, FlowRule } from '@/lib/devices/config';
import { TABLE } from '@/lib/devices/openflow/tables';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import type { Table } from './measure';

const FOLDER = join(import.meta.dirname, '../examples/stanford');

/** With the lines and instructions that the paper's section 6.1 reports. */
const POLICIES = [
  ['All pairs', 'all-pairs.mln', 6, '145 rules'],
  ['Bandwidth', 'bandwidth.mln', 11, '1,600+ rules, 90 tc, 248 queues'],
  ['Firewall', 'firewall.mln', 23, '500+ rules'],
  ['Monitoring', 'monitoring.mln', 11, '300 rules'],
  ['Combination', 'policy.mln', 23, '3,000+ in all'],
] as const;

const FORWARDING_TABLES: number[] = [TABLE.classify, TABLE.ingress, TABLE.route];

function forwards({ table, gotoTable }: FlowRule): boolean {
  return FORWARDING_TABLES.includes(table) || (table === TABLE.admit && gotoTable === TABLE.route);
}

function countInstructions({ bridges, hosts }: DeviceConfigs): number[] {
  const rules = bridges.flatMap((bridge) => bridge.rules);
  const forwarding = rules.filter(forwards).length;
  const others = [
    bridges.flatMap(({ meters }) => meters),
    bridges.flatMap(({ ports }) => ports.flatMap(({ queues }) => queues)),
    hosts.flatMap(({ shapers }) => shapers),
    hosts.flatMap(({ filters }) => filters.flatMap(({ cases }) => cases)),
  ].map(({ length }) => length);
  const all = others.reduce((sum, count) => sum + count, rules.length);
  return [rules.length, forwarding, rules.length - forwarding, ...others, all];
}

export async function benchStanford(): Promise<Table> {
  const { topology } = importTopology(readFileSync(join(FOLDER, 'topology.json')));
  const rows: string[][] = [];
  for (const [title, file, paperLines, paperInstructions] of POLICIES) {
    const policy = readFileSync(join(FOLDER, file), 'utf8');
    const options = { objective: 'shortest', timeLimitSeconds: 60 } as const;
    const { configs } = await compilePolicy(policy, topology!, options);
    if (!configs) throw new Error(`${file} does not compile.`);
    const lines = policy.split('\n').filter((line) => /^\s*[^\s#]/.test(line)).length;
    const counts = [lines, ...countInstructions(configs), paperLines].map(formatCount);
    rows.push([title, ...counts, paperInstructions]);
  }
  const ours = [
    'Lines',
    'Rules',
    'Forwarding',
    'Edge',
    'Meters',
    'Queues',
    'Shapers',
    'Host rules',
    'In all',
  ];
  return { header: ['Policy', ...ours, "Paper's lines", "Paper's instructions"], rows };
}
