import type { Step } from '../plan';
import { restore, type Kept } from '.';
import { hopCount, type Problem } from './problem';
import { OverloadTariff, repair } from './repair';
import { Routing } from './routing';
import type { SomeRoutes } from './salvage';

/** The route of a demand that is left out. It loads no link, so no repair touches it. */
const OUT: readonly Step[] = [];

const MAKE_ROOM_EFFORT = 0.25;
/** For all that follows the first placing, in the finder's measure of work. */
const BUDGET = 2_000_000;

/** Local search for a large set of demands that fit together. Every step lets one more in. */
class Admission {
  private readonly routing: Routing;
  private readonly capacityBps: Float64Array;
  /** Those that take the least room first. */
  private readonly order: number[];
  private lastWork = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly kept: readonly (Kept | undefined)[],
    deadline: number,
  ) {
    const { demands, network } = problem;
    const { shortest } = (this.routing = new Routing(problem, deadline));
    this.capacityBps = network.capacityBps;
    this.order = [...demands.keys()].sort(
      (a, b) => demands[a].bps - demands[b].bps || hopCount(shortest[a]) - hopCount(shortest[b]),
    );
  }

  run(): SomeRoutes {
    const { routing, kept, order } = this;
    routing.reset(order.map(() => OUT));
    for (const demand of order)
      if (kept[demand]?.grew === false)
        routing.tryMove(demand, kept[demand].route, this.capacityBps);
    for (const demand of this.waiting()) this.admit(demand);

    this.lastWork = routing.finder.work + BUDGET;
    for (const demand of this.waiting()) if (this.mayGoOn()) this.makeRoomFor(demand);
    let waiting = this.waiting();
    for (const demand of order.toReversed())
      if (this.mayGoOn() && this.trade(demand, waiting)) waiting = this.waiting();
    restore(routing, kept);
    for (const demand of this.waiting()) this.admit(demand);
    return routing.routes.map((route) => (route === OUT ? undefined : route));
  }

  private waiting(): number[] {
    return this.order.filter((demand) => this.routing.routes[demand] === OUT);
  }

  private mayGoOn(): boolean {
    return this.routing.finder.work < this.lastWork && !this.routing.expired;
  }

  /** Whether the links of a demand's two hosts, which no rerouting relieves, have room for it. */
  private endsHaveRoom(demand: number): boolean {
    const { shortest, gauge, loads } = this.routing;
    const { network, demands } = this.problem;
    return shortest[demand].every((step) => {
      if (step < 0 || gauge.isContested[network.resource[step]]) return true;
      return loads[network.resource[step]] + demands[demand].bps <= this.capacityBps[step];
    });
  }

  /** Lets a demand in if there is room as things stand. */
  private admit(demand: number): boolean {
    const { routing, capacityBps } = this;
    if (!this.endsHaveRoom(demand)) return false;
    const before = this.kept[demand]?.route;
    if (before && routing.tryMove(demand, before, capacityBps)) return true;
    const tariff = new OverloadTariff(routing.loads, capacityBps);
    tariff.bps = this.problem.demands[demand].bps;
    const route = routing.finder.cheapest(demand, tariff, 1);
    return route !== undefined && routing.tryMove(demand, route, capacityBps);
  }

  private makeRoomFor(demand: number): void {
    const { routing } = this;
    if (!this.endsHaveRoom(demand)) return;
    const before = [...routing.routes];
    routing.place(demand, routing.shortest[demand]);
    if (!repair(routing, this.capacityBps, MAKE_ROOM_EFFORT)) routing.reset(before);
  }

  /** Puts a demand out if that lets two in, of which it may be one. */
  private trade(demand: number, waiting: readonly number[]): boolean {
    const { routing } = this;
    const { network, demands } = this.problem;
    const before = routing.routes[demand];
    const most = demands[waiting[waiting.length - 1]]?.bps ?? 0;
    const isTight = (step: Step): boolean =>
      step >= 0 && routing.loads[network.resource[step]] + most > this.capacityBps[step];
    if (!before.some(isTight)) return false;
    routing.move(demand, OUT);
    const admitted = [...waiting, demand].filter((other) => this.admit(other));
    if (admitted.length > 1) return true;
    for (const other of admitted) routing.move(other, OUT);
    routing.place(demand, before);
    return false;
  }
}

/** Routes for as many demands as local search can fit, starting from those that are kept. */
export function admitMost(
  problem: Problem,
  kept: readonly (Kept | undefined)[],
  deadline: number,
): SomeRoutes {
  return new Admission(problem, kept, deadline).run();
}
