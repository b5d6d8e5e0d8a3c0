import {
  LOCAL_PORT,
  type FlowRule,
  type FunctionConfig,
  type HostCase,
} from '@/lib/devices/config';
import { runBridge, type BridgeDrop, type Output } from './bridge';
import { runFunction, type FunctionDrop } from './function';
import { hostCaseOf } from './host';
import { deviceNamed, type Device, type Network, type Wire } from './network';
import type { Packet } from './packet';

export { prepareNetwork, type Network } from './network';
export { packetBetween, type Packet } from './packet';

/** Bounds a broadcast storm. */
const MAX_COPIES = 256;

/** One pass through a node. A packet that returns from a function makes another. */
export interface Hop {
  node: string;
  /** LOCAL_PORT at the sender. */
  inPort: number;
  /** As it came to the node. */
  arrived: Packet;
  /** As it left for a link, a function or the host's stack. */
  left?: Packet;
  /** The rule that matched in each table, with its meter and counter. None on a plain host. */
  rules: FlowRule[];
  /** Two rules of one priority matched, and OpenFlow does not say which wins. */
  ambiguous: boolean;
  /** The link that the packet left by, if it did. */
  out?: Wire & { port: number; queue: number };
  /** The function that the packet was handed to instead. */
  function?: FunctionConfig;
}

export type Outcome = 'delivered' | 'host-drop' | BridgeDrop | FunctionDrop | 'no-port' | 'loop';

export interface Trace {
  /** `delivered` means handed to the stack of the host `at`, whoever the packet is addressed to. */
  outcome: Outcome;
  at: string;
  /** As it was delivered, or as it reached the node or function that dropped it. */
  packet: Packet;
  /** The case of the sender's filters that matched, with its shaper, mark or drop. */
  filter?: HostCase;
  hops: Hop[];
  /** In the order that they ran. If the outcome is a FunctionDrop, the last one dropped the packet. */
  functions: { name: string; at: string }[];
  /** When a bridge has several outputs, this trace follows the first. These are all the others. */
  copies: Trace[];
}

export interface TraceOptions {
  /** Sends as a host that does not run its own config would. */
  skipFilters?: boolean;
}

/** A packet about to enter a node. */
interface Journey {
  node: string;
  inPort: number;
  packet: Packet;
  filter?: HostCase;
  hops: Hop[];
  seen: Set<string>;
}

/** A host with no bridge passes frames between its stack and its link. */
function runPlainHost(
  { wires }: Device,
  { inPort, packet }: Journey,
): ReturnType<typeof runBridge> {
  const [linkPort = 0] = wires.keys();
  const outputs = [{ port: inPort === LOCAL_PORT ? linkPort : LOCAL_PORT, queue: 0, packet }];
  return { rules: [], ambiguous: false, outputs, drop: 'no-rule' };
}

function end({ node, packet, filter, hops }: Journey, outcome: Outcome): Trace {
  const functions = hops.flatMap((hop) =>
    hop.function ? [{ name: hop.function.name, at: hop.node }] : [],
  );
  return { outcome, at: node, packet, filter, hops, functions, copies: [] };
}

function leave(device: Device, journey: Journey, hop: Hop, output: Output): Journey | Trace {
  const { port, queue, packet } = output;
  const applied = device.functions.get(port);
  if (applied) {
    journey.hops.push({ ...hop, function: applied });
    const returned = runFunction(applied, packet);
    if (typeof returned === 'string') return end({ ...journey, packet }, returned);
    return { ...journey, inPort: applied.returnPort, packet: returned };
  }
  const wire = device.wires.get(port);
  journey.hops.push(wire ? { ...hop, out: { ...wire, port, queue } } : hop);
  if (wire) return { ...journey, node: wire.peer, inPort: wire.peerPort, packet };
  const delivered = port === LOCAL_PORT && device.node.kind === 'host';
  return delivered ? end({ ...journey, packet }, 'delivered') : end(journey, 'no-port');
}

/** Takes the packet through one node. Gives one result for each output, and at least one. */
function step(network: Network, journey: Journey): (Journey | Trace)[] {
  const { node, inPort, packet, hops, seen } = journey;
  const state = JSON.stringify([node, inPort, { ...packet, vlans: packet.vlans ?? [] }]);
  if (seen.has(state)) return [end(journey, 'loop')];
  seen.add(state);

  const device = deviceNamed(network, node);
  const { rules, ambiguous, outputs, drop } =
    device.node.kind === 'host' && !device.bridge
      ? runPlainHost(device, journey)
      : runBridge(device, packet, inPort);
  const hop = { node, inPort, arrived: packet, rules, ambiguous };
  if (outputs.length === 0) return [end({ ...journey, hops: [...hops, hop] }, drop)];
  const fork = (): Journey =>
    outputs.length === 1 ? journey : { ...journey, hops: [...hops], seen: new Set(seen) };
  return outputs.map((output) => leave(device, fork(), { ...hop, left: output.packet }, output));
}

function send(
  network: Network,
  node: string,
  packet: Packet,
  options: TraceOptions,
): Journey | Trace {
  const filter = options.skipFilters
    ? undefined
    : hostCaseOf(deviceNamed(network, node).host, packet);
  const journey: Journey = { node, inPort: LOCAL_PORT, packet, filter, hops: [], seen: new Set() };
  if (filter?.drops) {
    journey.hops.push({ node, inPort: LOCAL_PORT, arrived: packet, rules: [], ambiguous: false });
    return end(journey, 'host-drop');
  }
  return filter?.mark === undefined
    ? journey
    : { ...journey, packet: { ...packet, eth_dst: filter.mark } };
}

/** Follows one packet from a host's stack through its filters, the bridges and the functions. */
export function tracePacket(
  network: Network,
  from: string,
  packet: Packet,
  options: TraceOptions = {},
): Trace {
  const pending = [send(network, from, packet, options)];
  const traces: Trace[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ('outcome' in next) traces.push(next);
    else if (traces.length + pending.length >= MAX_COPIES) traces.push(end(next, 'loop'));
    else pending.push(...step(network, next).reverse());
  }
  return { ...traces[0], copies: traces.slice(1) };
}
