import type { Network } from '../network';
import type { Objective } from '../options';
import type { Step } from '../plan';
import type { Router } from '../router';

/** A guaranteed class. `src` and `dst` are nodes that the router connects. */
export interface Demand {
  router: Router;
  src: number;
  dst: number;
  bps: number;
}

export interface StatementDemand extends Demand {
  /** The index of the statement that the class belongs to. */
  statement: number;
}

export interface Problem {
  network: Network;
  demands: readonly Demand[];
  objective: Objective;
  /** By resource, what is reserved already and stays where it is. */
  background: Float64Array;
}

/** One route for each demand. A route is never changed, only replaced. */
export type Routes = readonly (readonly Step[])[];

export function hopCount(route: readonly Step[]): number {
  let hops = 0;
  for (const step of route) if (step >= 0) hops++;
  return hops;
}

export function shortestRoutes({ demands }: Problem): Routes {
  return demands.map(({ router, src, dst }) => router.bestEffortRoute(src, dst));
}

/** Adds to each resource that a route crosses. A link crossed twice is charged twice. */
export function charge(
  network: Network,
  loads: Float64Array,
  route: readonly Step[],
  bps: number,
): void {
  for (const step of route) if (step >= 0) loads[network.resource[step]] += bps;
}

/** Whole bit/s reserved on each resource. */
export function loadsOf({ network, demands, background }: Problem, routes: Routes): Float64Array {
  const loads = background.slice();
  routes.forEach((route, demand) => charge(network, loads, route, demands[demand].bps));
  return loads;
}

export function fits({ network }: Problem, loads: Float64Array): boolean {
  return loads.every((load, resource) => load <= network.capacityBps[resource]);
}

export function objectiveValue({ network, objective }: Problem, loads: Float64Array): number {
  let value = 0;
  for (let resource = 0; resource < loads.length; resource++) {
    const load = loads[resource];
    if (objective === 'shortest') value += load;
    else
      value = Math.max(
        value,
        objective === 'min-max-ratio' ? load / network.capacityBps[resource] : load,
      );
  }
  return value;
}

/** The problem of only some demands, with the others fixed on their routes. */
export function subproblem(
  problem: Problem,
  routes: readonly (Routes[number] | undefined)[],
  chosen: readonly number[],
): Problem {
  const background = problem.background.slice();
  const free = new Set(chosen);
  routes.forEach(
    (route, demand) =>
      free.has(demand) || charge(problem.network, background, route!, problem.demands[demand].bps),
  );
  return { ...problem, background, demands: chosen.map((demand) => problem.demands[demand]) };
}
