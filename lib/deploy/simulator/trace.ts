import { LOCAL_PORT, type FlowRule } from '@/lib/devices/config';
import { runBridge, type BridgeDrop, type Output } from './bridge';
import { deviceNamed, type Device, type Network, type Wire } from './network';
import type { Packet } from './packet';

export { prepareNetwork, type Network } from './network';
export { packetBetween, type Packet } from './packet';

/** Bounds a broadcast storm. */
const MAX_COPIES = 256;

export interface Hop {
  node: string;
  /** LOCAL_PORT at the sender. */
  inPort: number;
  /** The rule that matched in each table, with its meter and counter. None on a plain host. */
  rules: FlowRule[];
  /** Two rules of one priority matched, and OpenFlow does not say which wins. */
  ambiguous: boolean;
  /** Missing on the last hop, unless the packet was caught looping. */
  out?: Wire & { port: number; queue: number };
}

export type Outcome = 'delivered' | BridgeDrop | 'no-port' | 'loop';

export interface Trace {
  /** `delivered` means handed to the stack of the host `at`, whoever the packet is addressed to. */
  outcome: Outcome;
  at: string;
  /** As it was delivered, or as it reached the node that dropped it. */
  packet: Packet;
  hops: Hop[];
  /** When a bridge has several outputs, this trace follows the first. These are all the others. */
  copies: Trace[];
}

/** A packet about to enter a node. */
interface Journey {
  node: string;
  inPort: number;
  packet: Packet;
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

function end({ node, packet, hops }: Journey, outcome: Outcome): Trace {
  return { outcome, at: node, packet, hops, copies: [] };
}

function leave(device: Device, journey: Journey, hop: Hop, output: Output): Journey | Trace {
  const { port, queue, packet } = output;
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
  const hop = { node, inPort, rules, ambiguous };
  if (outputs.length === 0) return [end({ ...journey, hops: [...hops, hop] }, drop)];
  const fork = (): Journey =>
    outputs.length === 1 ? journey : { ...journey, hops: [...hops], seen: new Set(seen) };
  return outputs.map((output) => leave(device, fork(), hop, output));
}

/** Follows one packet from a host's stack through the installed rules. */
export function tracePacket(network: Network, from: string, packet: Packet): Trace {
  const pending: (Journey | Trace)[] = [
    { node: from, inPort: LOCAL_PORT, packet, hops: [], seen: new Set() },
  ];
  const traces: Trace[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ('outcome' in next) traces.push(next);
    else if (traces.length + pending.length >= MAX_COPIES) traces.push(end(next, 'loop'));
    else pending.push(...step(network, next).reverse());
  }
  return { ...traces[0], copies: traces.slice(1) };
}
