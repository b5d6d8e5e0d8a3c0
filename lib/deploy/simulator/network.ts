import type {
  BridgeConfig,
  DeviceConfigs,
  FlowRule,
  FunctionConfig,
  HostConfig,
} from '@/lib/devices/config';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { nodeStates, NOTHING, type NodeState } from '@/lib/update/version';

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

/** Replaces all that one node holds. */
export function install(device: Device, { bridge, host, functions }: NodeState): void {
  Object.assign(device, { bridge, host });
  device.tables = tablesOf(bridge?.rules ?? []);
  device.functions = new Map(functions.map((config) => [config.port, config]));
}

/** Plugs in both ends of one of the topology's links, or pulls them out. */
export function setWire(network: Network, link: number, isUp: boolean): void {
  const { a, aPort, b, bPort } = network.topology.links[link];
  const [atA, atB] = [a, b].map((name) => deviceNamed(network, name).wires);
  if (isUp) {
    atA.set(aPort, { link, direction: 'ab', peer: b, peerPort: bPort });
    atB.set(bPort, { link, direction: 'ba', peer: a, peerPort: aPort });
  } else {
    atA.delete(aPort);
    atB.delete(bPort);
  }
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
  topology.links.forEach((_, link) => setWire(network, link, true));
  for (const [node, state] of nodeStates({ ...NOTHING.configs, ...configs })) {
    install(deviceNamed(network, node), state);
  }
  return network;
}
