import { groupBy } from '@/lib/common/maps';
import type { BridgeConfig, FlowRule, HostConfig, Meter, Shaper } from '@/lib/devices/config';
import { TABLE } from '@/lib/devices/openflow/tables';
import { outPortOf, statementOf } from '../rules';
import { keepIds } from './numbers';

/** A meter is known by its statement, its sender's port and, for a pair's cap, its receiver. */
function meterKeys(bridge: BridgeConfig | undefined): (meter: Meter) => string {
  const keys = new Map<number, string>();
  for (const rule of bridge?.rules ?? []) {
    if (rule.meter === undefined) continue;
    const { in_port, eth_dst } = rule.match;
    keys.set(
      rule.meter,
      `${statementOf(rule)} ${in_port} ${rule.table === TABLE.ingress && eth_dst}`,
    );
  }
  let unused = 0;
  return ({ id }) => keys.get(id) ?? `unused ${unused++}`;
}

/** A rule that leaves delivery to the restore table does not name its port. */
function queuedPort(rule: FlowRule, { rules }: BridgeConfig): number {
  const restores = ({ table, match }: FlowRule): boolean =>
    table === TABLE.restore && match.eth_dst === rule.match.eth_dst;
  return outPortOf(rule) ?? outPortOf(rules.find(restores)!)!;
}

/** Gives meters and queues the ids that they have on the running bridge. */
export function renumberBridge(old: BridgeConfig | undefined, bridge: BridgeConfig): BridgeConfig {
  const meterIds = keepIds(old?.meters ?? [], meterKeys(old), bridge.meters, meterKeys(bridge));
  const oldQueues = new Map(old?.ports.map(({ port, queues }) => [port, queues]));
  const byStatement = ({ statement }: { statement: number }): number => statement;
  const queueIds = new Map(
    bridge.ports.map(({ port, queues }) => [
      port,
      keepIds(oldQueues.get(port) ?? [], byStatement, queues, byStatement),
    ]),
  );
  const ofRule = (rule: FlowRule): FlowRule => {
    if (rule.meter === undefined && !rule.actions.some(({ type }) => type === 'setQueue'))
      return rule;
    const actions = rule.actions.map((action) =>
      action.type === 'setQueue'
        ? { ...action, queue: queueIds.get(queuedPort(rule, bridge))!.get(action.queue)! }
        : action,
    );
    return { ...rule, actions, meter: rule.meter && meterIds.get(rule.meter) };
  };
  return {
    ...bridge,
    rules: bridge.rules.map(ofRule),
    meters: bridge.meters.map((meter) => ({ ...meter, id: meterIds.get(meter.id)! })),
    ports: bridge.ports.map((port) => ({
      ...port,
      queues: port.queues.map((queue) => ({
        ...queue,
        id: queueIds.get(port.port)!.get(queue.id)!,
      })),
    })),
  };
}

/** A shaper is known by its statement and, where that has several, by its receiver. */
function shaperKeys(host: HostConfig | undefined): (shaper: Shaper) => string {
  const receivers = new Map<number | undefined, number>();
  for (const { destinations, cases } of host?.filters ?? [])
    for (const { shaper } of cases) receivers.set(shaper, destinations[0].address);
  const byStatement = groupBy(host?.shapers ?? [], ({ statement }) => statement);
  // One for frames that hosts do not read is in no filter.
  let unused = 0;
  return ({ id, statement }) =>
    byStatement.get(statement)!.length > 1
      ? `${statement} ${receivers.get(id) ?? `unused ${unused++}`}`
      : `${statement}`;
}

/** Gives shapers the ids that they have on the running host. */
export function renumberHost(old: HostConfig | undefined, host: HostConfig): HostConfig {
  const ids = keepIds(old?.shapers ?? [], shaperKeys(old), host.shapers, shaperKeys(host));
  return {
    ...host,
    shapers: host.shapers.map((shaper) => ({ ...shaper, id: ids.get(shaper.id)! })),
    filters: host.filters.map((filter) => ({
      ...filter,
      cases: filter.cases.map((one) => ({ ...one, shaper: one.shaper && ids.get(one.shaper) })),
    })),
  };
}
