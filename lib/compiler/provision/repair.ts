import { FUNCTION_COST } from '../product-graph';
import type { Tariff } from './path-finder';
import { hopCount } from './problem';
import type { Routing } from './routing';

/** In hops: what overloading a link costs, and by what more it is multiplied where that goes on. */
const FIRST_PRESSURE = 0.5;
const MOST_PRESSURE = 100;
const FIRST_GRUDGE = 0.25;
const MOST_GRUDGE = 1e6;
const GROWTH = 1.5;
/** Without forgetting, every link near a tight spot soon costs the same, and the search is blind again. */
const DECAY = 0.8;

/** Rounds in a row that may fail to lower the least overload seen. */
const PATIENCE = 40;
/** In the finder's measure of work. */
const BUDGET = 10_000_000;

/** A prime larger than any number of demands, so that stepping by it visits each once. */
const STRIDE = 15_485_863;

/** Charges a demand of `bps` for each resource that it would load past its limit. */
export class OverloadTariff implements Tariff {
  bps = NaN;
  /** While it is infinite, no limit may be passed. */
  pressure = Infinity;
  readonly grudges: Float64Array;

  constructor(
    private readonly loads: Float64Array,
    private readonly limits: Float64Array,
  ) {
    this.grudges = new Float64Array(loads.length);
  }

  costOf(resource: number): number {
    const excess = this.loads[resource] + this.bps - this.limits[resource];
    if (excess <= 0) return 0;
    return (1 + this.grudges[resource]) * this.pressure * (0.25 + Math.min(1, excess / this.bps));
  }
}

/**
 * Negotiates the loads down to their limits, and says whether it got there. Only demands on an
 * overloaded link move. Overloading costs more each round, and most where it has gone on longest,
 * so a demand may push its way onto a link and drive others off it. The first moves are the
 * shortest detours. `effort` multiplies how long it tries.
 */
export function repair(routing: Routing, limits: Float64Array, effort: number): boolean {
  const { finder, gauge, problem } = routing;
  const { loads } = routing;
  const count = problem.demands.length;
  const lastWork = finder.work + effort * BUDGET;
  const tariff = new OverloadTariff(loads, limits);
  const { grudges } = tariff;
  tariff.pressure = FIRST_PRESSURE;

  let least = Infinity;
  for (let round = 0, idle = 0; ; round++) {
    let overload = 0;
    for (const resource of gauge.contested) {
      if (loads[resource] <= limits[resource]) {
        grudges[resource] *= DECAY;
        continue;
      }
      overload += loads[resource] - limits[resource];
      grudges[resource] = Math.min(MOST_GRUDGE, (grudges[resource] + FIRST_GRUDGE) * GROWTH);
    }
    if (overload === 0) return true;
    idle = overload < least ? 0 : idle + 1;
    least = Math.min(least, overload);
    if (idle > effort * PATIENCE || finder.work > lastWork || routing.expired) return false;

    for (let turn = 0; turn < count; turn++) {
      const demand = ((turn + round * 7919) * STRIDE) % count;
      if (!routing.overloads(demand, limits)) continue;
      const before = routing.routes[demand];
      tariff.bps = problem.demands[demand].bps;
      routing.lift(demand);
      const cost = finder.costOf(demand, before, tariff, 1);
      routing.place(demand, finder.cheapest(demand, tariff, 1, cost - 1e-9) ?? before);
    }
    tariff.pressure = Math.min(MOST_PRESSURE, tariff.pressure * GROWTH);
  }
}

/** Moves demands to shorter routes within the limits, largest first, until none has one. */
export function shorten(routing: Routing, limits: Float64Array): void {
  const { finder, problem, loads, shortest } = routing;
  const { demands } = problem;
  const tariff = new OverloadTariff(loads, limits);
  const isLong = (demand: number): boolean => {
    const [route, least] = [routing.routes[demand], shortest[demand]];
    return route.length > least.length || hopCount(route) > hopCount(least);
  };
  let long = [...demands.keys()].filter(isLong).sort((a, b) => demands[b].bps - demands[a].bps);
  for (let moved = true; moved; long = long.filter(isLong)) {
    moved = false;
    for (const demand of long) {
      const before = routing.routes[demand];
      tariff.bps = demands[demand].bps;
      routing.lift(demand);
      const shorter = finder.cheapest(
        demand,
        tariff,
        1,
        finder.costOf(demand, before, tariff, 1) - FUNCTION_COST / 2,
      );
      routing.place(demand, before);
      // The search looks at each crossing alone, and the route may cross one link twice.
      if (shorter && routing.tryMove(demand, shorter, limits)) moved = true;
    }
  }
}
