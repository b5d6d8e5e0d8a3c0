import { groupBy } from '@/lib/common/maps';
import type { BridgeConfig, DeviceConfigs, FunctionConfig, HostConfig } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';

/** Configs, and the topology that they were compiled for. */
export interface Version {
  topology: Topology;
  configs: DeviceConfigs;
}

/** What runs before the first deployment, and after a withdrawal. */
export const NOTHING: Version = {
  topology: { version: 1, nodes: [], links: [] },
  configs: { version: 1, statements: [], bridges: [], hosts: [], functions: [], unenforced: [] },
};

/** All that one node holds of ours. During an update, a function may be there twice, on two ports. */
export interface NodeState {
  bridge?: BridgeConfig;
  host?: HostConfig;
  functions: FunctionConfig[];
}

export const EMPTY_STATE: NodeState = { functions: [] };

/** By node name. A node that holds nothing is left out. */
export function nodeStates({ bridges, hosts, functions }: DeviceConfigs): Map<string, NodeState> {
  const states = new Map<string, NodeState>();
  const add = (node: string, part: Partial<NodeState>): void =>
    void states.set(node, { ...EMPTY_STATE, ...states.get(node), ...part });
  for (const bridge of bridges) add(bridge.node, { bridge });
  for (const host of hosts) add(host.node, { host });
  for (const [node, own] of groupBy(functions, ({ node }) => node)) add(node, { functions: own });
  return states;
}

export function configsOf(statements: string[], states: Iterable<NodeState>): DeviceConfigs {
  const all = [...states];
  return {
    ...NOTHING.configs,
    statements,
    bridges: all.flatMap(({ bridge }) => bridge ?? []),
    hosts: all.flatMap(({ host }) => host ?? []),
    functions: all.flatMap(({ functions }) => functions),
  };
}
