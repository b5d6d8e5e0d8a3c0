import type {
  BridgeConfig,
  DeviceConfigs,
  FunctionConfig,
  HostConfig,
  Meter,
  Queue,
} from '@/lib/devices/config';
import type { Topology, TopologyNode } from '@/lib/topology/model';

/** One end of a link. */
export interface Port {
  /** Unique in the network. */
  id: number;
  device: Device;
  number: number;
  peer: Port;
  capacityBps: number;
  halfDuplex: boolean;
  queues: Map<number, Queue>;
}

/** A node with its configs. */
export interface Device {
  /** The node's place in the topology. */
  index: number;
  node: TopologyNode;
  ports: Map<number, Port>;
  bridge?: BridgeConfig;
  host?: HostConfig;
  meters: Map<number, Meter>;
  /** By the port that leads to each. */
  functions: Map<number, FunctionConfig>;
}

/** The devices by name, in the topology's order. A config for no node, or no port, is left out. */
export function wire({ nodes, links }: Topology, configs: DeviceConfigs): Map<string, Device> {
  const devices = new Map<string, Device>();
  nodes.forEach((node, index) => {
    const maps = { ports: new Map(), meters: new Map(), functions: new Map() };
    devices.set(node.name, { index, node, bridge: undefined, host: undefined, ...maps });
  });
  links.forEach(({ a, aPort, b, bPort, capacityBps, halfDuplex = false }, link) => {
    const end = (id: number, name: string, number: number): Port => {
      const device = devices.get(name)!;
      const port = { id, device, number, capacityBps, halfDuplex, queues: new Map() } as Port;
      device.ports.set(number, port);
      return port;
    };
    const [one, other] = [end(2 * link, a, aPort), end(2 * link + 1, b, bPort)];
    [one.peer, other.peer] = [other, one];
  });
  for (const bridge of configs.bridges) {
    const device = devices.get(bridge.node);
    if (!device) continue;
    device.bridge = bridge;
    // Copied, as bridges may share these objects, and each is charged with its own traffic.
    for (const meter of bridge.meters) device.meters.set(meter.id, { ...meter });
    for (const { port, queues } of bridge.ports) {
      for (const queue of queues) device.ports.get(port)?.queues.set(queue.id, { ...queue });
    }
  }
  for (const host of configs.hosts) {
    const device = devices.get(host.node);
    if (device) device.host = { ...host, shapers: host.shapers.map((shaper) => ({ ...shaper })) };
  }
  for (const one of configs.functions) devices.get(one.node)?.functions.set(one.port, one);
  return devices;
}
