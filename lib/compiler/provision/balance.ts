import { groupBy } from '@/lib/common/maps';
import type { Tariff } from './path-finder';
import type { Routing } from './routing';

const FIRST_SHARPNESS = 4;
const LAST_SHARPNESS = 512;
const MOST_PASSES = 60;

/** Each layer holds demands half the size of those in the one before, and the last holds the rest. */
const MOST_LAYERS = 8;
const LAYER_SHARPNESSES = [4, 16, 64];

/** Against 1 for crossing the fullest link. On links far from full, the shorter way wins. */
const HOP_COST = 1e-4;

/** A search from the group's end pays for itself when it steers this many demands. */
const DEMANDS_WORTH_A_GUIDE = 4;

/** The state of the links, as a pass sees it. */
export interface Heat {
  sharpness: number;
  /** By resource: its load as a fraction of the fullest one's. */
  fullness: Float64Array;
  /** By resource: what one more bit/s on it costs. */
  prices: Float64Array;
}

class LevelTariff implements Tariff {
  bps = NaN;

  constructor(private readonly routing: Routing) {}

  costOf(resource: number): number {
    return this.routing.gauge.level(resource, this.routing.loads[resource] + this.bps);
  }
}

/**
 * Lowers the sum of exp(sharpness × fullness) over the links, by moving each demand in turn to its
 * cheapest route. The sharper the curve, the closer that sum stands for the peak alone.
 */
class Pass implements Tariff {
  /** By resource: how fast its exponent grows with its load. */
  private readonly slopes: Float64Array;
  private readonly prices: Float64Array;
  private readonly unitSlope: number;
  private bps = NaN;
  private growth = NaN;
  private surcharge = NaN;

  constructor(
    private readonly routing: Routing,
    private readonly sharpness: number,
  ) {
    const { gauge, loads, problem } = routing;
    const { capacityBps } = problem.network;
    // Under min-max reserved a link is full at the peak load, or sooner if it is smaller than that.
    const ceiling = problem.objective === 'min-max-reserved' ? gauge.peak(loads) : Infinity;
    const size = (resource: number): number => Math.min(capacityBps[resource], ceiling);
    const fullest = gauge.contested.reduce((a, b) =>
      loads[b] / size(b) > loads[a] / size(a) ? b : a,
    );
    this.unitSlope = sharpness / loads[fullest];
    this.slopes = new Float64Array(loads.length);
    this.prices = new Float64Array(loads.length);
    for (const resource of gauge.contested) {
      this.slopes[resource] = (this.unitSlope * size(fullest)) / size(resource);
      this.reprice(resource);
    }
  }

  get heat(): Heat {
    const { sharpness, prices, slopes } = this;
    return {
      sharpness,
      prices,
      fullness: this.routing.loads.map((load, resource) => (load * slopes[resource]) / sharpness),
    };
  }

  run(mayMove?: (demand: number) => boolean): void {
    const { routing } = this;
    const { finder, problem } = routing;
    for (const group of finder.groups) {
      if (routing.expired) return;
      const demands = mayMove ? group.demands.filter(mayMove) : group.demands;
      // A demand that is large enough to change prices by leaving would be misled by a guide.
      const isSmall = (demand: number): boolean => problem.demands[demand].bps * this.unitSlope < 1;
      let guide;
      for (const [index, demand] of demands.entries()) {
        if (!guide && isSmall(demand) && demands.length - index >= DEMANDS_WORTH_A_GUIDE) {
          guide = finder.tree(group, this.prices, HOP_COST);
        }
        const before = routing.routes[demand];
        this.bps = problem.demands[demand].bps;
        routing.lift(demand);
        this.repriceAlong(before);
        const cost = finder.costOf(demand, before, this, HOP_COST);
        const after = finder.cheapest(demand, this, HOP_COST, cost * (1 - 1e-6), guide) ?? before;
        routing.place(demand, after);
        this.repriceAlong(after);
      }
    }
  }

  /** For each bit/s of the demand in hand. Most links are of one size, so the last exponential is kept. */
  costOf(resource: number): number {
    const growth = this.slopes[resource] * this.bps;
    if (growth !== this.growth) {
      this.growth = growth;
      this.surcharge = growth < 0.1 ? 1 + growth / 2 : Math.expm1(growth) / growth;
    }
    return this.prices[resource] * this.surcharge;
  }

  private reprice(resource: number): void {
    const slope = this.slopes[resource];
    this.prices[resource] =
      (Math.exp(slope * this.routing.loads[resource] - this.sharpness) * slope) / this.unitSlope;
  }

  private repriceAlong(route: readonly number[]): void {
    const { resource } = this.routing.problem.network;
    for (const step of route) if (step >= 0) this.reprice(resource[step]);
  }
}

/** The constructive pass: puts each demand, largest first, on the least busy of its shortest routes. */
export function spread(routing: Routing): void {
  const { problem, finder } = routing;
  const { demands } = problem;
  const tariff = new LevelTariff(routing);
  for (const demand of demands.keys()) routing.lift(demand);
  for (const demand of [...demands.keys()].sort((a, b) => demands[b].bps - demands[a].bps)) {
    tariff.bps = demands[demand].bps;
    routing.place(demand, finder.leastBusy(demand, tariff));
  }
}

/** Spreads the load further, pass by pass. After each, gives the heat if that sharpness has done its work. */
export function* balance(routing: Routing): Generator<Heat | undefined> {
  const { gauge } = routing;
  let sharpness = FIRST_SHARPNESS;
  for (let passes = 0; passes < MOST_PASSES && sharpness <= LAST_SHARPNESS; passes++) {
    const before = gauge.peak(routing.loads);
    if (before === 0 || routing.expired) return;
    const pass = new Pass(routing, sharpness);
    pass.run();
    const settled = gauge.peak(routing.loads) > before * (1 - 1 / sharpness);
    yield settled ? pass.heat : undefined;
    if (settled) sharpness *= 2;
  }
}

/**
 * Takes every demand off the links and puts them back in layers, largest first, balancing each
 * layer over those below. One move at a time cannot do that: small demands flow around a link that
 * has too many large ones, and then no large one finds room to leave.
 */
export function layer(routing: Routing): void {
  const { demands } = routing.problem;
  const { gauge } = routing;
  const tiers = demands.map(({ bps }) =>
    Math.min(MOST_LAYERS - 1, Math.floor(Math.log2(gauge.largestBps / bps))),
  );
  for (const demand of demands.keys()) routing.lift(demand);
  for (const [tier, members] of [...groupBy(demands.keys(), (demand) => tiers[demand])].sort(
    ([a], [b]) => a - b,
  )) {
    for (const demand of members) routing.place(demand, routing.routes[demand]);
    for (const sharpness of LAYER_SHARPNESSES) {
      if (gauge.peak(routing.loads) > 0)
        new Pass(routing, sharpness).run((demand) => tiers[demand] === tier);
    }
  }
}
