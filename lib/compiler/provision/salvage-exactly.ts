import type { Step } from '../plan';
import type { Kept } from '.';
import { COMBINING_BUDGET, LISTING_BUDGET, listRoutes } from './enumerate';
import { charge, type Problem } from './problem';
import type { Salvage, SomeRoutes } from './salvage';

export const MOST_DEMANDS = 24;

/**
 * What a plan pays for giving a demand a route, or none. One lost guarantee outweighs any number of
 * the next worst thing, a loss where the kept route is whole; and one of those any number of moves.
 */
export function harmOf(
  kept: Kept | undefined,
  route: readonly Step[] | undefined,
  demandCount: number,
): number {
  const scale = demandCount + 1;
  const hasClaim = kept?.grew === false;
  if (!route) return scale * (scale + Number(hasClaim));
  return Number(hasClaim && route !== kept.route);
}

export function totalHarm(kept: readonly (Kept | undefined)[], routes: SomeRoutes): number {
  return routes.reduce((sum, route, at) => sum + harmOf(kept[at], route, routes.length), 0);
}

/** Branch and bound over all routes and losses, for small problems. It gives `known` unless it beats it. */
export function salvageExactly(
  { demands, network, background }: Problem,
  kept: readonly (Kept | undefined)[],
  known: SomeRoutes,
): Salvage {
  const count = demands.length;
  if (count > MOST_DEMANDS) return { routes: known, proven: false };
  const listing = { left: LISTING_BUDGET };
  const listed = demands.map((demand) => listRoutes(demand, listing));
  if (!listed.every((routes) => routes !== undefined)) return { routes: known, proven: false };
  const choices = listed.map((routes, demand) =>
    kept[demand] ? [kept[demand].route, ...routes, undefined] : [...routes, undefined],
  );
  const order = [...demands.keys()].sort((a, b) => demands[b].bps - demands[a].bps);

  const loads = background.slice();
  const hasRoom = (step: Step): boolean =>
    step < 0 || loads[network.resource[step]] <= network.capacityBps[step];
  const chosen = [...known];
  let best = known;
  let least = totalHarm(kept, known);
  let budget = COMBINING_BUDGET;
  const choose = (turn: number, harm: number): void => {
    if (harm >= least) return;
    if (turn === count) return void ([best, least] = [[...chosen], harm]);
    const demand = order[turn];
    for (const route of choices[demand]) {
      if (--budget < 0) return;
      const steps = (chosen[demand] = route) ?? [];
      charge(network, loads, steps, demands[demand].bps);
      if (steps.every(hasRoom)) choose(turn + 1, harm + harmOf(kept[demand], route, count));
      charge(network, loads, steps, -demands[demand].bps);
    }
  };
  choose(0, 0);
  return { routes: best, proven: budget >= 0 };
}
