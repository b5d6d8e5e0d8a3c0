import { formatCount } from '@/lib/common/words';
import { printName } from '@/lib/policy/names';
import type { DeviceLimits, Topology } from '@/lib/topology/model';
import type { BridgeConfig, DeviceConfigs, HostConfig } from './config';
import type { Tell } from './findings';

const WAYS_OUT: Record<keyof DeviceLimits, string> = {
  rules: 'join statements, guarantee fewer pairs, or keep paths away from it',
  queues: 'join guaranteed statements, which then share a queue, or keep their paths away from it',
};

/** What one node's configs count for against its limits. */
export function needsOf(bridge?: BridgeConfig, host?: HostConfig): Required<DeviceLimits> {
  const { rules = [], ports = [] } = bridge ?? {};
  const { filters = [], shapers = [] } = host ?? {};
  return {
    rules: rules.length + filters.flatMap(({ cases }) => cases).length,
    queues: shapers.length + ports.flatMap(({ queues }) => queues).length,
  };
}

/** Reports each device that would need more than the topology says it can hold. */
export function checkDeviceLimits({ nodes }: Topology, configs: DeviceConfigs, tell: Tell): void {
  const limited = nodes.filter(({ limits }) => limits);
  if (limited.length === 0) return;
  const bridges = new Map(configs.bridges.map((bridge) => [bridge.node, bridge]));
  const hosts = new Map(configs.hosts.map((host) => [host.node, host]));
  for (const { name, limits } of limited) {
    const needs = needsOf(bridges.get(name), hosts.get(name));
    for (const kind of ['rules', 'queues'] as const) {
      const most = limits![kind] ?? Infinity;
      if (needs[kind] <= most) continue;
      const noun = needs[kind] === 1 ? kind.slice(0, -1) : kind;
      tell(
        'error',
        `${printName(name)} would need ${formatCount(needs[kind])} ${noun}, but its limit is ${formatCount(most)}\n${WAYS_OUT[kind]}`,
      );
    }
  }
}
