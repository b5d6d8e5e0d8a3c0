import type { RuleCounter } from '@/lib/devices/config';
import type { TrafficFlow } from '../target';
import { solveRates, type Stage, type Stream } from './fluid';
import { deviceNamed, type Network, type Wire } from './network';
import { packetBetween, type Packet } from './packet';
import { tracePacket, type Hop, type Trace } from './trace';

/** The first of the ephemeral ports, which no service listens on. */
const SOURCE_PORT = 49152;

/** A counter, and how fast one flow drives it. */
export interface Load {
  counter: RuleCounter | Wire;
  bps: number;
}

interface Route extends Stream {
  /** Each sees what goes into the stage of that index. */
  taps: { counter: Load['counter']; stage: number }[];
}

/** Gives all flows the same objects for the same meter, link and queue. */
class Stages {
  private readonly made = new Map<string, object>();

  constructor(private readonly network: Network) {}

  meter(node: string, id: number): Stage {
    const meter = deviceNamed(this.network, node).bridge?.meters.find((m) => m.id === id);
    return {
      resource: this.shared(['meter', node, id], { capacityBps: meter?.rateBps ?? 0 }),
      lane: this.shared(['meter lane', node, id], { minBps: 0 }),
    };
  }

  link(node: string, { link, direction, port, queue: id }: NonNullable<Hop['out']>): Stage {
    const { capacityBps, halfDuplex } = this.network.topology.links[link];
    const queues = deviceNamed(this.network, node).bridge?.ports.find((p) => p.port === port);
    const queue = queues?.queues.find((q) => q.id === id);
    return {
      resource: this.shared(['link', link, halfDuplex || direction], { capacityBps }),
      lane: this.shared(['queue', link, direction, queue?.id], { minBps: queue?.minBps ?? 0 }),
    };
  }

  private shared<T extends object>(name: unknown[], fresh: T): T {
    const key = JSON.stringify(name);
    if (!this.made.has(key)) this.made.set(key, fresh);
    return this.made.get(key) as T;
  }
}

/** A stack ignores a frame that is still tagged, or is addressed to another. */
function isAccepted({ outcome, at, packet }: Trace, host: string, sent: Packet): boolean {
  const addressed = packet.eth_dst === sent.eth_dst && packet.ip_dst === sent.ip_dst;
  return outcome === 'delivered' && at === host && addressed && !packet.vlans?.length;
}

/** None for TCP that cannot connect, because its packets or their replies are lost. */
function routeOf(flow: TrafficFlow, network: Network, stages: Stages): Route[] {
  const [src, dst] = [flow.src, flow.dst].map((name) => deviceNamed(network, name).node);
  const packet = packetBetween(src, dst, flow.protocol, SOURCE_PORT, flow.port);
  const trace = tracePacket(network, flow.src, packet);
  const elastic = flow.protocol === 'tcp';
  if (elastic) {
    const reply = packetBetween(dst, src, 'tcp', flow.port, SOURCE_PORT);
    if (!isAccepted(trace, flow.dst, packet)) return [];
    if (!isAccepted(tracePacket(network, flow.dst, reply), flow.src, reply)) return [];
  }

  const route: Route = { elastic, offeredBps: flow.rateBps ?? Infinity, stages: [], taps: [] };
  for (const { node, rules, out } of trace.hops) {
    for (const { counts, meter } of rules) {
      // A rule counts what it matches, before its meter drops any.
      if (counts) route.taps.push({ counter: counts, stage: route.stages.length });
      if (meter !== undefined) route.stages.push(stages.meter(node, meter));
    }
    if (!out) continue;
    route.stages.push(stages.link(node, out));
    route.taps.push({ counter: out, stage: route.stages.length });
  }
  return [route];
}

/** How fast the counters run while these flows do. */
export function loadsOf(network: Network, flows: TrafficFlow[]): Load[] {
  const stages = new Stages(network);
  const routes = flows.flatMap((flow) => routeOf(flow, network, stages));
  return solveRates(routes).flatMap((rates, index) =>
    routes[index].taps.map(({ counter, stage }) => ({ counter, bps: rates[stage] })),
  );
}
