import type { DeviceConfigs, FlowRule, HostCase, RuleCounter } from '@/lib/devices/config';
import { markOf, metadataOf, TABLE } from '@/lib/devices/openflow/tables';
import { keepNumbers } from './numbers';

/** Gives each statement the number that its name has in `running`, wherever that number is used. */
export function renumberStatements(running: DeviceConfigs, next: DeviceConfigs): DeviceConfigs {
  const had = new Map(running.statements.map((name, index) => [name, index]));
  had.delete('');
  const numbers = keepNumbers(had, next.statements, 0);
  if (numbers.every((number, index) => number === index)) return next;

  const statements = Array<string>(numbers.reduce((a, b) => Math.max(a, b)) + 1).fill('');
  next.statements.forEach((name, index) => (statements[numbers[index]] = name));
  const through = (code: (statement: number) => number) => (value: number | undefined) =>
    value === undefined ? undefined : code(numbers[value - code(0)]);
  const [metadata, mark] = [through(metadataOf), through(markOf)];
  const owned = <T extends { statement: number }>(thing: T): T => ({
    ...thing,
    statement: numbers[thing.statement],
  });
  const counter = (counts?: RuleCounter): RuleCounter | undefined => counts && owned(counts);

  const ofRule = (rule: FlowRule): FlowRule => {
    if (!rule.counts && !rule.writeMetadata && !rule.match.metadata) return rule;
    const match = { ...rule.match };
    if (match.metadata) match.metadata = metadata(match.metadata);
    if (rule.table === TABLE.mark) match.eth_dst = mark(match.eth_dst as number);
    return {
      ...rule,
      match,
      counts: counter(rule.counts),
      writeMetadata: metadata(rule.writeMetadata),
    };
  };
  const ofCase = (one: HostCase): HostCase => ({
    ...one,
    counts: counter(one.counts),
    mark: mark(one.mark),
  });
  return {
    ...next,
    statements,
    bridges: next.bridges.map((bridge) => ({
      ...bridge,
      rules: bridge.rules.map(ofRule),
      ports: bridge.ports.map((port) => ({ ...port, queues: port.queues.map(owned) })),
    })),
    hosts: next.hosts.map((host) => ({
      ...host,
      shapers: host.shapers.map(owned),
      filters: host.filters.map((filter) => ({ ...filter, cases: filter.cases.map(ofCase) })),
    })),
  };
}
