import type { Step } from '../plan';
import { Gauge } from './gauge';
import { PathFinder } from './path-finder';
import { charge, loadsOf, shortestRoutes, type Problem, type Routes } from './problem';

/** The routes that local search works on, with their loads kept up to date. They may overload links. */
export class Routing {
  readonly gauge: Gauge;
  readonly finder: PathFinder;
  readonly shortest: Routes;
  routes: (readonly Step[])[];
  loads: Float64Array;

  constructor(
    readonly problem: Problem,
    /** In the clock of performance.now(). */
    readonly deadline: number,
  ) {
    this.gauge = new Gauge(problem);
    this.finder = new PathFinder(problem);
    this.shortest = shortestRoutes(problem);
    this.routes = [...this.shortest];
    this.loads = loadsOf(problem, this.routes);
  }

  get expired(): boolean {
    return performance.now() >= this.deadline;
  }

  reset(routes: Routes): void {
    this.routes = [...routes];
    this.loads = loadsOf(this.problem, routes);
  }

  /** Takes a demand's load off its route, until `place` puts it down again. */
  lift(demand: number): void {
    charge(
      this.problem.network,
      this.loads,
      this.routes[demand],
      -this.problem.demands[demand].bps,
    );
  }

  place(demand: number, route: readonly Step[]): void {
    this.routes[demand] = route;
    charge(this.problem.network, this.loads, route, this.problem.demands[demand].bps);
  }

  move(demand: number, route: readonly Step[]): void {
    this.lift(demand);
    this.place(demand, route);
  }

  /** Whether the demand's route crosses a resource that is loaded past its limit. */
  overloads(demand: number, limits: Float64Array): boolean {
    const { resource } = this.problem.network;
    for (const step of this.routes[demand]) {
      if (step >= 0 && this.loads[resource[step]] > limits[resource[step]]) return true;
    }
    return false;
  }

  /** Moves a demand to a route, unless that would pass a limit. */
  tryMove(demand: number, route: readonly Step[], limits: Float64Array): boolean {
    const before = this.routes[demand];
    this.move(demand, route);
    if (!this.overloads(demand, limits)) return true;
    this.move(demand, before);
    return false;
  }
}
