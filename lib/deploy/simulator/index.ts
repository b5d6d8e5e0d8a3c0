import { getOrCreate, groupBy } from '@/lib/common/maps';
import type { FlowRule, FunctionConfig } from '@/lib/devices/config';
import { renderRuleKey } from '@/lib/devices/render/openflow';
import type { Topology } from '@/lib/topology/model';
import type { NodeState } from '@/lib/update/version';
import type { Difference, NodePort } from '../devices';
import { endsOf, linksBetween } from '../links';
import type { Target, TrafficFlow } from '../target';
import { combineCounters, type Counters, type CountOf } from '../telemetry/counters';
import { differencesBetween } from './differences';
import { FRAME_BYTES, loadsOf, type Load } from './load';
import {
  deviceNamed,
  install,
  prepareNetwork,
  setWire,
  type Device,
  type Network,
} from './network';
import { Tally } from './tally';

const placeOf = ({ node, name, port }: FunctionConfig): string =>
  JSON.stringify([node, name, port]);

function checkFlow(network: Network, { src, dst, protocol, rateBps }: TrafficFlow): void {
  for (const name of [src, dst]) {
    const { kind } = deviceNamed(network, name).node;
    if (kind !== 'host') throw new Error(`${JSON.stringify(name)} is a ${kind}, not a host`);
  }
  if (src === dst) throw new Error('traffic needs two different hosts');
  if (rateBps === undefined ? protocol === 'udp' : !(rateBps > 0 && Number.isFinite(rateBps))) {
    throw new Error(`this ${protocol.toUpperCase()} traffic needs a rate above zero`);
  }
}

/** Rates change only when configs or traffic do, so no timer runs: counters catch up on demand. */
class Simulator implements Target {
  readonly kind = 'simulator';
  private readonly flows = new Map<string, TrafficFlow>();
  private readonly tallies = new Map<string, Tally>();
  private countedAt: number;
  private readonly functionBytes = new Map<string, { seen: number; dropped: number }>();
  /** By node, and then by the rule's key. */
  private readonly ruleBytes = new Map<string, Map<string, number>>();
  private readonly network: Network;
  private readonly downLinks = new Set<number>();
  private readonly listeners: (() => void)[] = [];
  /** Worked out when time first passes after a change, since an update makes many in a row. */
  private loads?: Load[];

  constructor(
    private readonly topology: Topology,
    private readonly now: () => number,
  ) {
    this.network = prepareNetwork(topology, { bridges: [] });
    for (const { node, port } of topology.links.flatMap(endsOf)) this.tallyOf(node).port(port);
    this.countedAt = now();
  }

  async setNode(node: string, state: NodeState): Promise<void> {
    const device = deviceNamed(this.network, node);
    this.changeLoads();
    const places = new Set(state.functions.map(placeOf));
    for (const place of Array.from(device.functions.values(), placeOf)) {
      if (!places.has(place)) this.functionBytes.delete(place);
    }
    install(device, state);
    const counted = this.ruleBytes.get(node);
    const kept = new Set(counted && state.bridge?.rules.map(renderRuleKey));
    for (const key of counted?.keys() ?? []) if (!kept.has(key)) counted?.delete(key);
  }

  async compareNode(node: string, state: NodeState): Promise<Difference[]> {
    const { bridge, host, functions } = deviceNamed(this.network, node);
    return differencesBetween({ bridge, host, functions: [...functions.values()] }, state);
  }

  async countPackets(node: string, rules: readonly FlowRule[]): Promise<number> {
    this.catchUp();
    const counted = this.ruleBytes.get(node);
    const bytes = rules.reduce((sum, rule) => sum + (counted?.get(renderRuleKey(rule)) ?? 0), 0);
    return Math.ceil(bytes / FRAME_BYTES);
  }

  async readDownPorts(): Promise<NodePort[]> {
    return this.topology.links.filter((_, link) => this.downLinks.has(link)).flatMap(endsOf);
  }

  watch(listener: () => void): void {
    this.listeners.push(listener);
  }

  async setLink(a: string, b: string, state: 'up' | 'down'): Promise<void> {
    const links = linksBetween(this.topology, a, b);
    if (links.length === 0) {
      throw new Error(`no link joins ${JSON.stringify(a)} and ${JSON.stringify(b)}`);
    }
    this.changeLoads();
    for (const link of links) {
      setWire(this.network, link, state === 'up');
      if (state === 'up') this.downLinks.delete(link);
      else this.downLinks.add(link);
    }
    for (const listener of this.listeners) listener();
  }

  async readCounters(): Promise<Counters> {
    this.catchUp();
    const at = this.countedAt;
    return combineCounters(
      at,
      Array.from(this.network.devices, ([node, device]) => {
        const hasBridge = device.bridge !== undefined || device.node.kind !== 'host';
        const functions = { at, counts: this.functionCounts(device) };
        return [node, { ...this.tallyOf(node).read(at, hasBridge), functions }] as const;
      }),
    );
  }

  async startTraffic(flow: TrafficFlow): Promise<void> {
    checkFlow(this.network, flow);
    this.changeLoads();
    this.flows.set(flow.id, flow);
  }

  async stopTraffic(id: string): Promise<void> {
    this.changeLoads();
    this.flows.delete(id);
  }

  async close(): Promise<void> {
    this.changeLoads();
    this.flows.clear();
  }

  /** Comes before the change, so that the time up to now is charged at the old rates. */
  private changeLoads(): void {
    this.catchUp();
    this.loads = undefined;
  }

  private tallyOf(node: string): Tally {
    return getOrCreate(this.tallies, node, () => new Tally());
  }

  private functionCounts({ functions }: Device): CountOf<'functions'>[] {
    return Array.from(
      groupBy(functions.values(), ({ name }) => name),
      ([name, configs]) => {
        const frames = (as: 'seen' | 'dropped'): number =>
          Math.ceil(configs.reduce((sum, one) => sum + this.bytesOf(one)[as], 0) / FRAME_BYTES);
        return { name, seenPackets: frames('seen'), droppedPackets: frames('dropped') };
      },
    );
  }

  private bytesOf(config: FunctionConfig): { seen: number; dropped: number } {
    return getOrCreate(this.functionBytes, placeOf(config), () => ({ seen: 0, dropped: 0 }));
  }

  private catchUp(): void {
    const at = this.now();
    // The wall clock can be set back.
    const seconds = Math.max(0, at - this.countedAt) / 1000;
    this.countedAt = at;
    if (seconds === 0) return;
    this.loads ??= loadsOf(this.network, [...this.flows.values()]);
    for (const tally of this.tallies.values()) tally.emptyQueues();
    for (const load of this.loads) {
      const { counter } = load;
      const bytes = (load.bps / 8) * seconds;
      if ('link' in counter) {
        const ends = endsOf(this.topology.links[counter.link]);
        const [from, to] = counter.direction === 'ab' ? ends : ends.toReversed();
        this.tallyOf(from.node).port(from.port).sentBytes += bytes;
        this.tallyOf(to.node).port(to.port).receivedBytes += bytes;
      } else if ('function' in counter) this.bytesOf(counter.function)[counter.as] += bytes;
      else if ('through' in counter) this.tallyOf(counter.node).addPassed(counter, load, seconds);
      else if ('filtered' in counter)
        this.tallyOf(counter.node).addFiltered(counter.filtered, bytes);
      else {
        this.tallyOf(counter.node).addMatched(counter.rule, bytes);
        const counted = getOrCreate(this.ruleBytes, counter.node, () => new Map());
        const key = renderRuleKey(counter.rule);
        counted.set(key, (counted.get(key) ?? 0) + bytes);
      }
    }
  }
}

/** Runs the emitted rule tables and a fluid model of the queues. `now` gives epoch milliseconds. */
export function createSimulator(topology: Topology, now: () => number = Date.now): Target {
  return new Simulator(topology, now);
}
