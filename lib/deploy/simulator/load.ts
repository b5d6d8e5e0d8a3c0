import type { FlowRule, FunctionConfig } from '@/lib/devices/config';
import type { TrafficFlow } from '../target';
import { traceFlow } from './connection';
import { solveRates, type Solution, type Stage, type Stream } from './fluid';
import { deviceNamed, type Network, type Wire } from './network';
import type { Lane } from './share';
import type { Hop, Trace } from './trace';

/** Functions count frames, and every frame is taken to be full. */
export const FRAME_BYTES = 1514;

/** Stalled TCP tries again about once a second. */
const RETRY_BPS = 8 * FRAME_BYTES;

interface FunctionCounter {
  function: FunctionConfig;
  as: 'seen' | 'dropped';
}

export type Passage = { node: string; id: number } & (
  { through: 'meter' } | { through: 'shaper' } | { through: 'queue'; port: number }
);

/** A counter, and how fast one flow drives it. */
export interface Load {
  counter:
    | Wire
    | FunctionCounter
    | Passage
    | { node: string; rule: FlowRule }
    | { node: string; filtered: number };
  bps: number;
  /** Only of a Passage, whose `bps` is what comes out. */
  dropBps?: number;
  isFull?: boolean;
}

interface Route extends Stream {
  /** Each sees what goes into the stage of that index. */
  taps: { counter: Load['counter']; stage: number }[];
  /** Each is the stages from `first` up to, but not including, `end`. */
  passages: { counter: Passage; first: number; end: number }[];
}

/** Gives all flows the same objects for the same shaper, meter, link and queue. */
class Stages {
  private readonly made = new Map<string, object>();

  constructor(private readonly network: Network) {}

  /** The cap of a host's shaper, and then the interface to its own bridge if it has one. */
  sender(node: string, id: number | undefined): Stage[] {
    const { host, bridge } = deviceNamed(this.network, node);
    if (!host?.shapers.length) return [];
    const maxBps = host.shapers.find((shaper) => shaper.id === id)?.maxBps;
    const stages = maxBps === undefined ? [] : [this.limit(['cap', node, id], maxBps)];
    if (!bridge) return stages;
    const resource = this.shared(['interface', node], { capacityBps: host.capacityBps });
    return [...stages, { resource, lane: this.shaperLane(node, id) }];
  }

  meter(node: string, id: number): Stage {
    const meter = deviceNamed(this.network, node).bridge?.meters.find((m) => m.id === id);
    return this.limit(['meter', node, id], meter?.rateBps ?? 0);
  }

  /** The queues of a host with no bridge are its shapers. */
  link(node: string, out: NonNullable<Hop['out']>, shaper: number | undefined): Stage {
    const { link, direction, port, queue: id } = out;
    const { capacityBps, halfDuplex } = this.network.topology.links[link];
    const resource = this.shared(['link', link, halfDuplex || direction], { capacityBps });
    const { bridge } = deviceNamed(this.network, node);
    if (!bridge) return { resource, lane: this.shaperLane(node, shaper) };
    const queue = bridge.ports.find((p) => p.port === port)?.queues.find((q) => q.id === id);
    return {
      resource,
      lane: this.shared(['queue', link, direction, queue?.id], { minBps: queue?.minBps ?? 0 }),
    };
  }

  private shaperLane(node: string, id: number | undefined): Lane {
    const shaper = deviceNamed(this.network, node).host?.shapers.find((s) => s.id === id);
    return this.shared(['shaper', node, shaper?.id], { minBps: shaper?.minBps ?? 0 });
  }

  private limit(name: unknown[], capacityBps: number): Stage {
    return this.shared(name, { resource: { capacityBps }, lane: { minBps: 0 } });
  }

  private shared<T extends object>(name: unknown[], fresh: T): T {
    const key = JSON.stringify(name);
    if (!this.made.has(key)) this.made.set(key, fresh);
    return this.made.get(key) as T;
  }
}

function functionCounters({ hops, outcome }: Trace, hop: Hop): FunctionCounter[] {
  if (!hop.function) return [];
  const seen: FunctionCounter = { function: hop.function, as: 'seen' };
  const drops = hop === hops.at(-1) && outcome.startsWith('function-');
  return drops ? [seen, { ...seen, as: 'dropped' }] : [seen];
}

function routeOf(flow: TrafficFlow, network: Network, stages: Stages): Route {
  const { trace, stalled } = traceFlow(network, flow);
  const route: Route = {
    elastic: flow.protocol === 'tcp',
    offeredBps: stalled ? RETRY_BPS : (flow.rateBps ?? Infinity),
    stages: [],
    taps: [],
    passages: [],
  };
  const tap = (counter: Load['counter']): number =>
    route.taps.push({ counter, stage: route.stages.length });
  const pass = (counter: Passage, ...own: Stage[]): number =>
    route.passages.push({ counter, first: route.stages.length, end: route.stages.push(...own) });
  if (stalled) {
    trace.hops.flatMap((hop) => functionCounters(trace, hop)).forEach(tap);
    return route;
  }

  const { filter } = trace;
  if (filter?.counts) tap({ node: flow.src, filtered: filter.counts.statement });
  if (filter?.drops) return route;
  const shaper = { node: flow.src, through: 'shaper', id: filter?.shaper ?? 0 } as const;
  const shaping = stages.sender(flow.src, filter?.shaper);
  const isPlain = !deviceNamed(network, flow.src).bridge;
  if (!isPlain) pass(shaper, ...shaping);
  for (const hop of trace.hops) {
    const { node, rules, out } = hop;
    for (const rule of rules) {
      const { meter } = rule;
      // A rule counts what it matches, before its meter drops any.
      tap({ node, rule });
      if (meter !== undefined)
        pass({ node, through: 'meter', id: meter }, stages.meter(node, meter));
    }
    functionCounters(trace, hop).forEach(tap);
    if (!out) continue;
    const link = stages.link(node, out, filter?.shaper);
    if (isPlain && hop === trace.hops[0]) pass(shaper, ...shaping, link);
    else pass({ node, through: 'queue', port: out.port, id: out.queue }, link);
    tap(out);
  }
  return route;
}

function loadsAlong({ taps, passages }: Route, { rates, bottleneck }: Solution): Load[] {
  // Starved TCP keeps trying, as far as its bottleneck. That is too little to load a link.
  const tried = rates.map((bps, stage) => (stage <= bottleneck && bps < 1 ? RETRY_BPS : bps));
  return [
    ...taps.map(({ counter, stage }) => ({
      counter,
      bps: ('link' in counter ? rates : tried)[stage],
    })),
    ...passages.map(({ counter, first, end }) => {
      const dropBps = tried[first] - tried[end];
      const isFull = dropBps >= 1 || (first <= bottleneck && bottleneck < end);
      return { counter, bps: rates[end], dropBps, isFull };
    }),
  ];
}

/** How fast the counters run while these flows do. */
export function loadsOf(network: Network, flows: TrafficFlow[]): Load[] {
  const stages = new Stages(network);
  const routes = flows.map((flow) => routeOf(flow, network, stages));
  return solveRates(routes).flatMap((solution, index) => loadsAlong(routes[index], solution));
}
