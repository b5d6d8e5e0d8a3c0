import type { Step } from '../plan';
import { UNREACHABLE } from '../product-graph';
import { charge, hopCount, type Demand, type Routes } from './problem';
import type { Routing } from './routing';

/** Steps for listing the routes of all demands, and for trying their combinations. */
export const LISTING_BUDGET = 20_000;
export const COMBINING_BUDGET = 300_000;

/** Every route that visits no vertex twice, shortest first; undefined if the budget runs out. */
export function listRoutes(
  { router, src, dst }: Demand,
  budget: { left: number },
): Step[][] | undefined {
  const { first, other, step } = router.graph.forward;
  const { exits, lastArc } = router.goal(dst);
  const entry = router.entry(src);
  const tree = router.treeTo(dst);
  const routes: Step[][] = [];
  const visited = new Set<number>();
  const extend = (vertex: number, steps: Step[]): void => {
    if (
      visited.has(vertex) ||
      tree[vertex] === UNREACHABLE ||
      (budget.left -= 1 + steps.length / 16) < 0
    )
      return;
    visited.add(vertex);
    for (const exit of exits)
      if (exit.vertex === vertex)
        routes.push([...steps, ...[exit.arc, lastArc].filter((arc) => arc >= 0)]);
    for (let edge = first[vertex]; edge < first[vertex + 1]; edge++)
      extend(other[edge], [...steps, step[edge]]);
    visited.delete(vertex);
  };
  extend(entry.vertex, entry.arc < 0 ? [] : [entry.arc]);
  if (budget.left < 0) return undefined;
  // Of the ways to place functions along the same links, one will do.
  const byLinks = new Map<string, Step[]>();
  for (const route of routes.sort((a, b) => hopCount(a) - hopCount(b) || a.length - b.length)) {
    const key = route.filter((move) => move >= 0).join();
    if (!byLinks.has(key)) byLinks.set(key, route);
  }
  return [...byLinks.values()];
}

/**
 * Branch and bound over all routes, in exact integers, for problems that are small enough. It gives
 * the best plan, with ties to the shortest; `none` if there is no plan; or undefined if it gave up.
 * `bound` is a proven bound on the peak, and `known` a plan to beat.
 */
export function enumerate(
  { problem, gauge }: Routing,
  bound: number,
  known: Routes | undefined,
): Routes | 'none' | undefined {
  const { demands, network, objective } = problem;
  const listing = { left: LISTING_BUDGET };
  const order = [...demands.keys()].sort((a, b) => demands[b].bps - demands[a].bps);
  const choices = order.map((demand) => listRoutes(demands[demand], listing));
  if (!choices.every((routes) => routes !== undefined)) return undefined;

  const loads = problem.background.slice();
  const chosen: (readonly Step[])[] = [];
  /** The peak once a demand is on a route, or infinity if that overbooks a link. */
  const place = (demand: number, route: readonly Step[], peak: number): number => {
    charge(network, loads, (chosen[demand] = route), demands[demand].bps);
    for (const step of route) {
      if (step < 0) continue;
      const resource = network.resource[step];
      if (loads[resource] > network.capacityBps[resource]) return Infinity;
      if (objective !== 'shortest' && gauge.isContested[resource])
        peak = Math.max(peak, gauge.level(resource, loads[resource]));
    }
    return peak;
  };
  const detour = (turn: number, route: readonly Step[]): number =>
    (hopCount(route) - hopCount(choices[turn][0])) * demands[order[turn]].bps;

  const floor = objective === 'shortest' ? 0 : bound;
  let best = { routes: known, peak: Infinity, detours: Infinity };
  if (known) {
    best.peak = known.reduce((peak, route, demand) => place(demand, route, peak), floor);
    best.detours = order.reduce((sum, demand, turn) => sum + detour(turn, known[demand]), 0);
    loads.set(problem.background);
  }
  let budget = COMBINING_BUDGET;
  const choose = (turn: number, peak: number, detours: number): void => {
    if (peak === Infinity || peak > best.peak || (peak === best.peak && detours >= best.detours))
      return;
    if (turn === order.length) return void (best = { routes: [...chosen], peak, detours });
    for (const route of choices[turn]) {
      if (--budget < 0) return;
      choose(turn + 1, place(order[turn], route, peak), detours + detour(turn, route));
      charge(network, loads, route, -demands[order[turn]].bps);
    }
  };
  choose(0, floor, 0);
  return budget < 0 ? undefined : (best.routes ?? 'none');
}
