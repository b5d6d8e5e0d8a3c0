import type { Problem } from './problem';

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/**
 * Measures loads as the objective does. A resource's level is its load under min-max reserved, and
 * otherwise the fraction of it that is reserved.
 *
 * No choice of paths changes the load on a host's own link, so the peak leaves those links out.
 * The rest of the network is then balanced even when one of them fixes the objective.
 */
export class Gauge {
  /** The resources whose load depends on the paths chosen. */
  readonly contested: number[] = [];
  readonly isContested: Uint8Array;
  /** Every load is its background plus a multiple of this. */
  readonly grain: number;
  readonly largestBps: number;
  private readonly capacityBps: Float64Array;
  private readonly inBps: boolean;

  constructor(private readonly problem: Problem) {
    const { network, demands, objective } = problem;
    this.capacityBps = network.capacityBps;
    this.inBps = objective === 'min-max-reserved';
    this.grain = demands.reduce((grain, { bps }) => greatestCommonDivisor(bps, grain), 0) || 1;
    this.largestBps = demands.reduce((most, { bps }) => Math.max(most, bps), 1);
    const carriers = new Set(
      [...new Set(demands.map(({ router }) => router.constraint))].flatMap(
        ({ carriers }) => carriers,
      ),
    );
    const isEnd = (node: number): boolean => network.uplink[node] >= 0 && !carriers.has(node);
    this.isContested = new Uint8Array(network.arcCount);
    for (let arc = 0; arc < network.arcCount; arc++) {
      if (network.resource[arc] !== arc || isEnd(network.head[arc]) || isEnd(network.tail(arc)))
        continue;
      this.contested.push(arc);
      this.isContested[arc] = 1;
    }
  }

  level(resource: number, load: number): number {
    return this.inBps ? load : load / this.capacityBps[resource];
  }

  peak(loads: Float64Array): number {
    let peak = 0;
    for (const resource of this.contested)
      peak = Math.max(peak, this.level(resource, loads[resource]));
    return peak;
  }

  /** What the search minimizes: the peak, or under `shortest` the sum of all loads. */
  value(loads: Float64Array): number {
    return this.problem.objective === 'shortest'
      ? loads.reduce((sum, load) => sum + load, 0)
      : this.peak(loads);
  }

  /** The greatest load that a resource can come to have within its capacity and a level. */
  limit(resource: number, level: number): number {
    const capacity = this.capacityBps[resource];
    let most = Math.min(capacity, Math.floor(this.inBps ? level : level * capacity) + 1);
    while (this.level(resource, most) > level) most--;
    const background = this.problem.background[resource];
    return background + Math.floor((most - background) / this.grain) * this.grain;
  }

  /** By resource. The links of hosts are not held to the level. */
  limits(level: number): Float64Array {
    const limits = this.capacityBps.slice();
    for (const resource of this.contested) limits[resource] = this.limit(resource, level);
    return limits;
  }

  /** The least value that a plan can have, of those that are not below `value`. */
  roundUp(value: number): number {
    const { background, objective } = this.problem;
    const above = (base: number, load: number): number =>
      base + Math.max(0, Math.ceil((load - base) / this.grain)) * this.grain;
    if (objective === 'shortest') return above(this.value(background), value);
    let least = this.contested.length > 0 ? Infinity : 0;
    for (const resource of this.contested) {
      const load = this.inBps ? value : value * this.capacityBps[resource];
      least = Math.min(least, this.level(resource, above(background[resource], load)));
    }
    return least;
  }
}
