import type { Step } from '../plan';
import { provision, type Kept } from '.';
import { admitMost } from './admit';
import type { Problem } from './problem';
import { salvageExactly } from './salvage-exactly';
import { salvageBySolver } from './salvage-model';
import type { SearchOptions } from './search';

/** Traffic is being lost meanwhile, so the search for room is short. */
const SALVAGE_MS = { base: 400, perDemand: 0.2 };

/** By demand: its route, or none if it goes without its guarantee. */
export type SomeRoutes = readonly (readonly Step[] | undefined)[];

export interface Salvage {
  routes: SomeRoutes;
  /** No plan has routes for more demands. */
  proven: boolean;
}

export function salvageDeadline({ demands }: Problem): number {
  return performance.now() + SALVAGE_MS.base + SALVAGE_MS.perDemand * demands.length;
}

/**
 * Routes for as many demands as fit. Among plans for that many, it prefers the one that takes the
 * fewest guarantees from demands whose kept routes are whole, and then the one that moves the fewest.
 */
export async function salvage(
  problem: Problem,
  options: SearchOptions,
  kept: readonly (Kept | undefined)[],
): Promise<Salvage> {
  const halfway = (performance.now() + options.deadline) / 2;
  const all = await provision(problem, { ...options, deadline: halfway }, kept);
  const routes = 'routes' in all ? all.routes : admitMost(problem, kept, options.deadline);
  const isFewestLost = (found: SomeRoutes): boolean =>
    found.filter((route) => !route).length <= Number(all.status === 'infeasible');
  const disturbs = kept.some((one, demand) => one?.grew === false && one.route !== routes[demand]);
  if (!disturbs && isFewestLost(routes)) return { routes, proven: true };
  const listed = salvageExactly(problem, kept, routes);
  if (listed.proven || isFewestLost(listed.routes)) return { ...listed, proven: true };
  return options.localOnly
    ? listed
    : salvageBySolver(problem, kept, listed.routes, options.deadline);
}
