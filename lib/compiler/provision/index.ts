import type { Step } from '../plan';
import { findBottleneck, type Bottleneck } from './bottleneck';
import { fits, loadsOf, objectiveValue, subproblem, type Problem, type Routes } from './problem';
import { repair } from './repair';
import { Routing } from './routing';
import { Search, type SearchOptions } from './search';

/** The effort of making room for changed demands before all routes are chosen anew. */
const MAKE_ROOM_EFFORT = 3;

/** The route that a demand has in the deployed plan, where it still may take it. */
export interface Kept {
  route: readonly Step[];
  /** Its rate has grown, so it has no claim to the route. */
  grew: boolean;
}

export type Provisioning =
  | { status: 'optimal' | 'feasible'; routes: Routes; value: number; bound: number }
  | { status: 'infeasible'; findBottleneck: () => Bottleneck }
  | { status: 'unknown'; timedOut: boolean };

function planned(problem: Problem, routes: Routes, bound: number): Provisioning {
  const loads = loadsOf(problem, routes);
  if (!fits(problem, loads)) throw new Error('The chosen paths overbook a link.');
  const value = objectiveValue(problem, loads);
  return {
    status: value <= bound ? 'optimal' : 'feasible',
    routes,
    value,
    bound: Math.min(value, bound),
  };
}

async function searched(problem: Problem, options: SearchOptions): Promise<Search> {
  const search = new Search(problem, options);
  await search.run();
  return search;
}

async function provisionAfresh(problem: Problem, options: SearchOptions): Promise<Provisioning> {
  const { best, bound, bounds, routing } = await searched(problem, options);
  if (best) return planned(problem, best.routes, bound);
  if (bound < Infinity) return { status: 'unknown', timedOut: routing.expired };
  return {
    status: 'infeasible',
    findBottleneck: () => findBottleneck(problem, bounds.certificate, options.deadline),
  };
}

/** Sends moved demands back to the routes they had, for as long as any fits there. */
export function restore(routing: Routing, kept: readonly (Kept | undefined)[]): void {
  const { capacityBps } = routing.problem.network;
  let moved = [...kept.keys()].filter(
    (demand) => kept[demand] && routing.routes[demand] !== kept[demand].route,
  );
  for (let count = Infinity; moved.length < count;) {
    count = moved.length;
    moved = moved.filter((demand) => !routing.tryMove(demand, kept[demand]!.route, capacityBps));
  }
}

/** Places the new demands around the kept ones, and moves those only when that cannot be done. */
async function provisionAround(
  problem: Problem,
  kept: readonly (Kept | undefined)[],
  options: SearchOptions,
): Promise<Provisioning> {
  const whole = new Search(problem, options);
  const { routing } = whole;
  const routes = routing.shortest.map((shortest, demand) => kept[demand]?.route ?? shortest);
  const free = [...kept.keys()].filter((demand) => kept[demand]?.grew !== false);
  // Half the time is held back, for the case that the kept routes leave no room.
  const deadline = (performance.now() + options.deadline) / 2;
  const onProgress = (value: number): void =>
    options.onProgress?.(value, Math.min(value, whole.bound));
  const { best, value } = await searched(subproblem(problem, routes, free), {
    ...options,
    deadline,
    onProgress,
  });
  if (value > whole.bound) whole.bounds.tryGatewayCuts();
  best?.routes.forEach((route, index) => (routes[free[index]] = route));
  routing.reset(routes);

  let { bound } = whole;
  if (
    !best &&
    (bound === Infinity || !repair(routing, problem.network.capacityBps, MAKE_ROOM_EFFORT))
  ) {
    const fresh = await provisionAfresh(problem, options);
    if (!('routes' in fresh)) return fresh;
    routing.reset(fresh.routes);
    bound = fresh.bound;
  }
  restore(routing, kept);
  return planned(problem, routing.routes, bound);
}

/** Finds one route for each demand. `kept` is by demand. */
export function provision(
  problem: Problem,
  options: SearchOptions,
  kept: readonly (Kept | undefined)[] = [],
): Promise<Provisioning> {
  return kept.some(Boolean)
    ? provisionAround(problem, kept, options)
    : provisionAfresh(problem, options);
}
