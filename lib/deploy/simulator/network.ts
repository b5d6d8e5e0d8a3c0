import type {
  BridgeConfig,
  DeviceConfigs,
  FlowRule,
  FunctionConfig,
  HostConfig,
} from '@/lib/devices/config';
import type { Topology, TopologyNode } from '@/lib/topology/model';

/** One direction of a link, seen from the port that sends into it. */
export interface Wire {
  /** An index into the topology's links. */
  link: number;
  direction: 'ab' | 'ba';
  peer: string;
  peerPort: number;
}

export interface Device {
  node: TopologyNode;
  wires: Map<number, Wire>;
  bridge?: BridgeConfig;
  host?: HostConfig;
  /** By the port that leads to each. */
  functions: Map<number, FunctionConfig>;
  /** Each table's rules, highest priority first. */
  tables: Map<number, FlowRule[]>;
}

/** A topology with its configs installed. Prepare it once, and trace any number of packets. */
export interface Network {
  topology: Topology;
  devices: Map<string, Device>;
}

function tablesOf(rules: readonly FlowRule[]): Map<number, FlowRule[]> {
  const tables = new Map<number, FlowRule[]>();
  for (const rule of rules) {
    if (!tables.get(rule.table)?.push(rule)) tables.set(rule.table, [rule]);
  }
  for (const table of tables.values()) table.sort((one, other) => other.priority - one.priority);
  return tables;
}

export function deviceNamed({ devices }: Network, name: string): Device {
  const device = devices.get(name);
  if (!device) throw new Error(`the topology has no node named ${JSON.stringify(name)}`);
  return device;
}

export function prepareNetwork(
  topology: Topology,
  configs: Pick<DeviceConfigs, 'bridges'> & Partial<DeviceConfigs>,
): Network {
  const network: Network = { topology, devices: new Map() };
  for (const node of topology.nodes) {
    network.devices.set(node.name, {
      node,
      wires: new Map(),
      functions: new Map(),
      tables: new Map(),
    });
  }
  topology.links.forEach(({ a, aPort, b, bPort }, link) => {
    deviceNamed(network, a).wires.set(aPort, { link, direction: 'ab', peer: b, peerPort: bPort });
    deviceNamed(network, b).wires.set(bPort, { link, direction: 'ba', peer: a, peerPort: aPort });
  });
  for (const bridge of configs.bridges) {
    const device = deviceNamed(network, bridge.node);
    device.bridge = bridge;
    device.tables = tablesOf(bridge.rules);
  }
  for (const host of configs.hosts ?? []) deviceNamed(network, host.node).host = host;
  for (const config of configs.functions ?? []) {
    deviceNamed(network, config.node).functions.set(config.port, config);
  }
  return network;
}
