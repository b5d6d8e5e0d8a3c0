import type { Heat } from './balance';
import { cannotPack, gatewaysOf, type Gateway } from './gateways';
import { OverloadTariff } from './repair';
import type { Routing } from './routing';

/** Sums of products are trusted to this fraction, which is far more than they can be off by. */
const TRUST = 1 - 1e-10;

/** The largest demands, each of which is tried alone. */
const LONE_DEMANDS = 24;

/** The busiest gateways, which are tried as cuts; and as bins, each to this many halvings. */
const GATEWAY_CUTS = 2;
const PACKED_GATEWAYS = 200;
const PACKING_HALVINGS = 8;

/** By demand: the least weight that any route of it has. */
export function leastWeights({ finder, problem }: Routing, weights: Float64Array): Float64Array {
  const least = new Float64Array(problem.demands.length);
  for (const group of finder.groups) {
    const tree = finder.tree(group, weights, 0);
    for (const demand of group.demands)
      least[demand] = finder.distance(demand, tree) + finder.endWeight(demand, weights);
  }
  return least;
}

/** Sets of the fullest links, from small to large. A bottleneck is such a set once the load is balanced. */
export function* hotCuts({ fullness, sharpness }: Heat): Generator<Float64Array> {
  const peak = fullness.reduce((a, b) => Math.max(a, b));
  let size = 0;
  for (const depth of [0.25, 1, 3]) {
    const cut = fullness.map((one) => Number(one >= peak * (1 - depth / sharpness)));
    const grown = cut.reduce((a, b) => a + b);
    if (grown > size) yield cut;
    size = grown;
  }
}

/**
 * The best proven lower bound on Gauge.value, which is infinite when no plan exists.
 *
 * Give each link a weight. Every demand must cross at least its cheapest route's weight, so the
 * weighted sum of loads has a floor, and the links must have room for it. That holds for any
 * weights at all, so a solver's rounding can make a bound weak but never wrong.
 */
export class Bounds {
  value: number;
  /** The weights that proved that no plan exists, if any did. */
  certificate?: Float64Array;
  private gateways?: Gateway[];

  constructor(private readonly routing: Routing) {
    const { gauge, problem, loads } = routing;
    const { capacityBps } = problem.network;
    // The routing starts on shortest routes.
    this.value = gauge.value(problem.objective === 'shortest' ? loads : problem.background);
    const isOverloaded = (resource: number): boolean =>
      (gauge.isContested[resource] ? problem.background : loads)[resource] > capacityBps[resource];
    if ([...loads.keys()].some(isOverloaded)) this.value = Infinity;
  }

  raiseTo(value: number): void {
    this.value = Math.max(this.value, value);
  }

  /** `weights` are 0 on the links of hosts. */
  tryWeights(weights: Float64Array): void {
    const { gauge, problem } = this.routing;
    const support = gauge.contested.filter((resource) => weights[resource] > 0);
    const needed = this.weigh(leastWeights(this.routing, weights), weights) * TRUST;
    const room = (level: number): number =>
      support.reduce((sum, resource) => sum + weights[resource] * gauge.limit(resource, level), 0);

    let high = support.reduce(
      (most, resource) =>
        Math.max(most, gauge.level(resource, problem.network.capacityBps[resource])),
      0,
    );
    if (room(high) < needed) {
      [this.value, this.certificate] = [Infinity, weights];
      return;
    }
    let low = this.value;
    if (problem.objective === 'shortest' || low >= high || room(low) >= needed) return;
    for (let middle; (middle = (low + high) / 2) > low && middle < high;) {
      if (room(middle) >= needed) high = middle;
      else low = middle;
    }
    this.value = high;
  }

  /** For `shortest`: a route pays for its hops and tolls, and the links pay back what they could take. */
  tryTolls(tolls: Float64Array): void {
    const { gauge } = this.routing;
    // Hops are counted as weights, since a hop cost would charge for functions too.
    const weights = tolls.map((toll) => toll + 1);
    const paid = this.weigh(leastWeights(this.routing, weights), weights);
    const refund = gauge.contested.reduce(
      (sum, resource) => sum + tolls[resource] * gauge.limit(resource, 1),
      0,
    );
    this.raiseTo(gauge.roundUp(paid * TRUST - refund));
  }

  tryGatewayCuts(): void {
    for (const { resources } of (this.gateways ??= gatewaysOf(this.routing)).slice(
      0,
      GATEWAY_CUTS,
    )) {
      const cut = new Float64Array(this.routing.loads.length);
      for (const resource of resources) cut[resource] = 1;
      this.tryWeights(cut);
    }
  }

  /** Where a node has few demands for its links, packing them whole needs more room than their sum. */
  tryPacking(best: number): void {
    const { routing } = this;
    for (const gateway of (this.gateways ??= gatewaysOf(routing)).slice(0, PACKED_GATEWAYS)) {
      if (routing.expired) return;
      if (best === Infinity && cannotPack(routing, gateway, Infinity)) this.value = Infinity;
      if (best === Infinity || !cannotPack(routing, gateway, this.value)) continue;
      for (let halvings = 0, high = best; halvings < PACKING_HALVINGS; halvings++) {
        const middle = (this.value + high) / 2;
        if (cannotPack(routing, gateway, middle)) this.value = middle;
        else high = middle;
      }
    }
  }

  /** A demand cannot be split, so the peak is at least what a large one causes on its best route. */
  tryLoneDemands(): void {
    const { gauge, finder, problem } = this.routing;
    const { demands, background, network, objective } = problem;
    const largest = [...demands.keys()]
      .sort((a, b) => demands[b].bps - demands[a].bps)
      .slice(0, LONE_DEMANDS);
    for (const demand of largest) {
      const levelWith = (resource: number): number => {
        const load = background[resource] + demands[demand].bps;
        return load > network.capacityBps[resource] ? Infinity : gauge.level(resource, load);
      };
      const limits = network.capacityBps.slice();
      const tariff = new OverloadTariff(background, limits);
      tariff.bps = demands[demand].bps;
      let best = Infinity;
      for (let route; (route = finder.cheapest(demand, tariff, 1));) {
        const crossed = route.filter((step) => step >= 0).map((step) => network.resource[step]);
        const worst = Math.max(
          0,
          ...crossed.filter((resource) => gauge.isContested[resource]).map(levelWith),
        );
        // The search has no say over a host's own link, so that may be what stands in the way.
        if (worst >= best) break;
        best = worst;
        if (objective === 'shortest' || best <= this.value) break;
        for (const resource of gauge.contested)
          if (levelWith(resource) >= best) limits[resource] = 0;
      }
      if (objective !== 'shortest' || best === Infinity) this.raiseTo(best);
    }
  }

  private weigh(least: Float64Array, weights: Float64Array): number {
    const { demands, background } = this.routing.problem;
    return (
      least.reduce((sum, weight, demand) => sum + weight * demands[demand].bps, 0) +
      background.reduce((sum, load, resource) => sum + load * weights[resource], 0)
    );
  }
}
