import type { Network } from '@/lib/compiler/network';
import type { HostNumber, Plan, Step } from '@/lib/compiler/plan';
import type { Routers } from '@/lib/compiler/router';
import { meterOf, type Action, type BridgeConfig, type PortQueues } from '../config';
import type { Endpoint } from '../endpoints';
import type { Functions } from '../functions';
import { NO_ACTIONS, TABLE } from './tables';

/** Stands for a cap of 0. The slowest real meter still passes its burst, so a rule drops instead. */
export const CLOSED_METER = 0;

/** A way from a bridge to the next: an arc, or past the last arc, a function that leads back to the same. */
export type Wire = number;

/** How a bridge starts a statement's packets down its trees. */
export interface Launch {
  /** Missing if that depends on the sender or the pair, and so is left to the ingress table. */
  actions?: readonly Action[];
  /** Whether the bridge hands packets for this host straight to it. */
  deliversAtOnce(host: HostNumber): boolean;
}

/** The bridges being filled in, and the numbers that are handed out on them. */
export class Fabric {
  readonly network: Network;
  /** By node. */
  readonly bridges: (BridgeConfig | undefined)[];
  /** By node, the host that it is, if it runs no bridge. */
  readonly plainHosts: (Endpoint | undefined)[];
  /** Host numbers in the order of their MAC addresses, and each one's place in that order. */
  readonly byMac: HostNumber[];
  readonly macRank: Int32Array;
  /** By node and statement. */
  readonly launches: Map<number, Launch>[] = [];
  /** By node, how many tags of trees are taken. */
  readonly treeTags: Int32Array;
  /** By wire and receiver, how many tags of paths are. */
  readonly pathTags: Uint16Array[] = [];
  private readonly admitted: Uint8Array;
  /** By arc. */
  private readonly ports: (PortQueues | undefined)[];

  constructor(
    readonly plan: Plan,
    readonly routers: Routers,
    readonly endpoints: Endpoint[],
    private readonly functions: Functions,
  ) {
    const { network } = routers;
    this.network = network;
    this.plainHosts = Array<undefined>(network.nodeCount).fill(undefined);
    for (const host of endpoints) if (host.bridge !== host.node) this.plainHosts[host.node] = host;
    this.bridges = network.topology.nodes.map(({ name, kind }, node) => {
      const isAlone = kind === 'host' && network.arcsFrom[node].length === 0;
      if (this.plainHosts[node] || isAlone) return undefined;
      return { node: name, kind, rules: [], meters: [], ports: [] };
    });
    this.byMac = [...endpoints.keys()].sort((a, b) => endpoints[a].mac - endpoints[b].mac);
    this.macRank = new Int32Array(endpoints.length);
    this.byMac.forEach((host, rank) => (this.macRank[host] = rank));
    this.ports = Array<undefined>(network.arcCount).fill(undefined);
    this.treeTags = new Int32Array(network.nodeCount);
    this.admitted = new Uint8Array(network.arcCount + functions.configs.length);
  }

  bridge(node: number): BridgeConfig {
    return this.bridges[node]!;
  }

  /** The wire that a step of a constraint's route takes from a node. */
  wireOf(step: Step, node: number, constraint: number): Wire {
    if (step >= 0) return step;
    const name = this.plan.constraints[constraint].automaton.functions[-1 - step];
    return this.network.arcCount + this.functions.indexOf(node, name);
  }

  isArc(wire: Wire): boolean {
    return wire < this.network.arcCount;
  }

  outPort(wire: Wire): number {
    const { network } = this;
    if (this.isArc(wire)) return network.portOf(wire);
    return this.functions.configs[wire - network.arcCount].port;
  }

  inPort(wire: Wire): number {
    const { network } = this;
    if (this.isArc(wire)) return network.portOf(wire ^ 1);
    return this.functions.configs[wire - network.arcCount].returnPort;
  }

  /** Has a bridge trust the tags on a wire that leads to it. It trusts no other port. */
  admit(node: number, wire: Wire): void {
    if (this.admitted[wire]) return;
    this.admitted[wire] = 1;
    this.bridge(node).rules.push({
      table: TABLE.admit,
      priority: 1,
      match: { in_port: this.inPort(wire) },
      actions: NO_ACTIONS,
      gotoTable: TABLE.route,
    });
  }

  addMeter(node: number, rateBps: number): number {
    if (rateBps === 0) return CLOSED_METER;
    const { meters } = this.bridge(node);
    return meters.push(meterOf(meters.length + 1, rateBps));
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
}
