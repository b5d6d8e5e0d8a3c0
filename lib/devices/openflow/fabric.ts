import { parseIp, parseMac, parsePrefix } from '@/lib/common/addresses';
import { LimitExceeded } from '@/lib/common/limit';
import { formatCount } from '@/lib/common/words';
import type { Network } from '@/lib/compiler/network';
import { LOCAL_PORT, type BridgeConfig, type FieldMatch, type PortQueues } from '../config';

/** 802.1Q keeps ids 0 and 4095 for itself. */
export const MAX_TAG = 4094;

/** Stands for a cap of 0. The slowest real meter still passes its burst, so a rule drops instead. */
export const CLOSED_METER = 0;

/** A host, and the bridge port where its untagged packets come and go. */
export interface Endpoint {
  node: number;
  bridge: number;
  port: number;
  mac: number;
  ip: number;
  addresses: FieldMatch;
}

function endpointOf(network: Network, node: number): Endpoint {
  const { mac, ip, subnet } = network.topology.nodes[node];
  const { low, high } = parsePrefix(subnet ?? ip!)!;
  const uplink = network.uplink[node];
  return {
    node,
    bridge: uplink < 0 ? node : network.head[uplink],
    port: uplink < 0 ? LOCAL_PORT : network.portOf(uplink ^ 1),
    mac: parseMac(mac!)!,
    ip: parseIp(ip!)!,
    addresses: low === high ? low : { value: low, mask: 2 ** 32 - (high - low + 1) },
  };
}

/** The bridges being filled in, and the numbers that are handed out on them. */
export class Fabric {
  /** By host number. */
  readonly endpoints: Endpoint[];
  /** By node. A leaf gets one only if it turns out to carry others' traffic. */
  readonly bridges: (BridgeConfig | undefined)[];
  private readonly treeTags: Int32Array;
  private readonly pathTags: Int32Array;
  /** By arc. */
  private readonly ports: (PortQueues | undefined)[];

  constructor(readonly network: Network) {
    this.endpoints = network.hosts.map((node) => endpointOf(network, node));
    this.bridges = Array<undefined>(network.nodeCount).fill(undefined);
    this.ports = Array<undefined>(network.arcCount).fill(undefined);
    this.treeTags = new Int32Array(network.nodeCount);
    this.pathTags = new Int32Array(network.arcCount);
    for (let node = 0; node < network.nodeCount; node++) {
      const isolatedHost = network.isHost(node) && network.arcsFrom[node].length === 0;
      if (network.uplink[node] < 0 && !isolatedHost) this.bridge(node);
    }
  }

  bridge(node: number): BridgeConfig {
    const known = this.bridges[node];
    if (known) return known;
    const { name, kind } = this.network.topology.nodes[node];
    return (this.bridges[node] = { node: name, kind, rules: [], meters: [], ports: [] });
  }

  /** A tree's tag means the same on every link into a node, so that one rule serves all its branches. */
  newTreeTag(node: number): number {
    return this.checked(++this.treeTags[node], node);
  }

  /** A path's tag belongs to one link. Every tree must have its tags by now. */
  newPathTag(arc: number): number {
    const node = this.network.head[arc];
    return this.checked(this.treeTags[node] + ++this.pathTags[arc], node);
  }

  addMeter(node: number, rateBps: number): number {
    if (rateBps === 0) return CLOSED_METER;
    const { meters } = this.bridge(node);
    // A quarter of a second lets TCP's bursts through; the floor is a few full-size frames.
    return meters.push({
      id: meters.length + 1,
      rateBps,
      burstBits: Math.max(64_000, Math.round(rateBps / 4)),
    });
  }

  /** Adds a guarantee to its statement's queue on an arc, and gives that queue's id. Statements come in order. */
  reserve(arc: number, statement: number, bps: number): number {
    const { network } = this;
    let port = this.ports[arc];
    if (!port) {
      port = this.ports[arc] = {
        port: network.portOf(arc),
        capacityBps: network.capacityBps[arc],
        queues: [],
      };
      this.bridge(network.tail(arc)).ports.push(port);
    }
    const last = port.queues.at(-1);
    if (last?.statement === statement) last.minBps += bps;
    else port.queues.push({ id: port.queues.length + 1, statement, minBps: bps });
    return port.queues.length;
  }

  private checked(tag: number, node: number): number {
    if (tag <= MAX_TAG) return tag;
    throw new LimitExceeded(
      `more than ${formatCount(MAX_TAG)} paths and trees enter ${this.network.name(node)} by one link, and each needs a VLAN tag there\njoin statements that take the same paths, or guarantee fewer pairs`,
    );
  }
}
