import { parseMac } from '@/lib/common/addresses';
import { getOrCreate } from '@/lib/common/maps';
import type { BridgeConfig, Queue } from '@/lib/devices/config';
import type { Version } from '@/lib/update/version';
import { prepareNetwork, type Network } from '../simulator/network';
import { classPlaces, type ClassPlace, type Guarantee } from './class-places';
import { Ways } from './ways';

export interface QueuePlace extends Queue {
  node: string;
  port: number;
}

/** Where a statement is counted. A gap in one of those places is a gap in the statement. */
export interface StatementPlace {
  name: string;
  /** Its number on the devices. */
  index: number;
  sentAt: Set<string>;
  deliveredAt: Set<string>;
  filteredAt: Set<string>;
  queues: QueuePlace[];
  classes: ClassPlace[];
}

/** What the numbers on the devices of one version stand for. */
export class Layout {
  readonly network: Network;
  /** By number. */
  readonly statements = new Map<number, StatementPlace>();
  readonly classes: ClassPlace[];
  readonly ways: Ways;
  private readonly hostsByMac = new Map<number | undefined, string>();
  /** By node, port and statement. */
  private readonly ownQueues = new Map<string, Map<string, QueuePlace>>();

  constructor({ topology, configs }: Version, guarantees: readonly Guarantee[]) {
    this.network = prepareNetwork(topology, configs);
    for (const { name, mac } of topology.nodes) if (mac) this.hostsByMac.set(parseMac(mac), name);
    configs.statements.forEach((name, index) => {
      if (name === '') return;
      this.statements.set(index, {
        name,
        index,
        sentAt: new Set(),
        deliveredAt: new Set(),
        filteredAt: new Set(),
        queues: [],
        classes: [],
      });
    });
    for (const bridge of configs.bridges) this.addBridge(bridge);
    for (const { node, filters } of configs.hosts) {
      for (const { counts } of filters.flatMap(({ cases }) => cases)) {
        if (counts) this.statements.get(counts.statement)?.filteredAt.add(node);
      }
    }
    this.classes = classPlaces(this.network, configs, this.hostsByMac, guarantees);
    for (const place of this.classes) this.statements.get(place.statement)?.classes.push(place);
    this.ways = new Ways(this.network, (node, mac) => this.portToward(node, mac));
  }

  nameOf(statement: number): string {
    return this.statements.get(statement)?.name ?? '';
  }

  ownQueue(node: string, port: number, statement: number): QueuePlace | undefined {
    return this.ownQueues.get(node)?.get(`${port} ${statement}`);
  }

  /** The port on which a bridge delivers to a host that has no bridge of its own. */
  portToward(node: string, mac: number | undefined): number | undefined {
    const host = this.network.devices.get(this.hostsByMac.get(mac) ?? '');
    if (!host || host.bridge) return undefined;
    return [...host.wires.values()].find(({ peer }) => peer === node)?.peerPort;
  }

  private addBridge({ node, rules, ports }: BridgeConfig): void {
    for (const { counts } of rules) {
      if (counts) this.statements.get(counts.statement)?.[`${counts.as}At`].add(node);
    }
    const own = getOrCreate(this.ownQueues, node, () => new Map<string, QueuePlace>());
    for (const { port, queues } of ports) {
      for (const queue of queues) {
        const place = { ...queue, node, port };
        own.set(`${port} ${queue.statement}`, place);
        this.statements.get(queue.statement)?.queues.push(place);
      }
    }
  }
}
