import type { DeviceConfigs, FunctionConfig } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import type { Counters, Target, TrafficFlow } from '../target';
import { FRAME_BYTES, loadsOf, type Load } from './load';
import { deviceNamed, prepareNetwork, type Network } from './network';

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
  private readonly counters: Omit<Counters, 'functions'>;
  private functionBytes = new Map<FunctionConfig, { seen: number; dropped: number }>();
  private network: Network;
  private loads: Load[] = [];

  constructor(
    private readonly topology: Topology,
    private readonly now: () => number,
  ) {
    this.network = prepareNetwork(topology, { bridges: [] });
    const links = topology.links.map(() => ({ abBytes: 0, baBytes: 0 }));
    this.counters = { at: now(), statements: [], links };
  }

  async apply(configs: DeviceConfigs): Promise<void> {
    this.network = prepareNetwork(this.topology, configs);
    this.changeLoads();
    // As on a switch, new rules count from zero and ports count on.
    this.counters.statements = configs.statements.map(() => ({ sentBytes: 0, deliveredBytes: 0 }));
    this.functionBytes = new Map(configs.functions.map((one) => [one, { seen: 0, dropped: 0 }]));
  }

  async readCounters(): Promise<Counters> {
    this.catchUp();
    const { at, statements, links } = this.counters;
    return {
      at,
      statements: statements.map(({ sentBytes, deliveredBytes }) => ({
        sentBytes: Math.round(sentBytes),
        deliveredBytes: Math.round(deliveredBytes),
      })),
      links: links.map(({ abBytes, baBytes }) => ({
        abBytes: Math.round(abBytes),
        baBytes: Math.round(baBytes),
      })),
      functions: [...this.functionBytes].map(([{ node, name }, { seen, dropped }]) => ({
        node,
        name,
        seenPackets: Math.ceil(seen / FRAME_BYTES),
        droppedPackets: Math.ceil(dropped / FRAME_BYTES),
      })),
    };
  }

  async startTraffic(flow: TrafficFlow): Promise<void> {
    checkFlow(this.network, flow);
    this.flows.set(flow.id, flow);
    this.changeLoads();
  }

  async stopTraffic(id: string): Promise<void> {
    if (this.flows.delete(id)) this.changeLoads();
  }

  async close(): Promise<void> {
    this.flows.clear();
    this.changeLoads();
  }

  private changeLoads(): void {
    this.catchUp();
    this.loads = loadsOf(this.network, [...this.flows.values()]);
  }

  private catchUp(): void {
    const at = this.now();
    // The wall clock can be set back.
    const seconds = Math.max(0, at - this.counters.at) / 1000;
    this.counters.at = at;
    const { links, statements } = this.counters;
    for (const { counter, bps } of this.loads) {
      const bytes = (bps / 8) * seconds;
      if ('link' in counter) links[counter.link][`${counter.direction}Bytes`] += bytes;
      else if ('function' in counter)
        this.functionBytes.get(counter.function)![counter.as] += bytes;
      else statements[counter.statement][`${counter.as}Bytes`] += bytes;
    }
  }
}

/** Runs the emitted rule tables and a fluid model of the queues. `now` gives epoch milliseconds. */
export function createSimulator(topology: Topology, now: () => number = Date.now): Target {
  return new Simulator(topology, now);
}
