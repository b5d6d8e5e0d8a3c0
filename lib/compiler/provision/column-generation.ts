import { groupBy } from '@/lib/common/maps';
import type { Step } from '../plan';
import type { Bounds } from './bounds';
import { Master, type Alternative, type Relaxed } from './master';
import type { Routes } from './problem';
import type { Routing } from './routing';
import { loadSolver } from './solver';

const MOST_ROUNDS = 300;
const MOST_COLUMNS_A_ROUND = 1000;

/** How strongly new routes avoid links that are nearly full but have no price yet. */
const FORESIGHT = 0.02;
const FORESIGHT_SHARPNESS = 30;

/** Routes that would improve the relaxed solution, best first. */
function price(
  routing: Routing,
  master: Master,
  base: Routes,
  { prices, loads }: Relaxed,
  foresight: number,
): Alternative[] {
  const { finder, gauge, problem } = routing;
  const { demands, network, objective } = problem;
  const top = prices.reduce((a, b) => Math.max(a, b));
  const hopCost = objective === 'shortest' ? 1 : 0;
  const peak = objective === 'shortest' ? 1 : gauge.peak(loads);
  const steering = prices.slice();
  for (const resource of gauge.contested) {
    const fullness = Math.max(
      gauge.level(resource, loads[resource]) / peak,
      objective === 'min-max-ratio' ? 0 : loads[resource] / network.capacityBps[resource],
    );
    steering[resource] +=
      foresight * (hopCost || top) * Math.exp(FORESIGHT_SHARPNESS * (Math.min(1, fullness) - 1));
  }
  const costOf = (route: readonly Step[]): number =>
    route.reduce(
      (sum, step) => (step < 0 ? sum : sum + hopCost + prices[network.resource[step]]),
      0,
    );

  const known = groupBy(master.alternatives, ({ demand }) => demand);
  const found: (Alternative & { saving: number })[] = [];
  for (const group of finder.groups) {
    let tree;
    for (const demand of group.demands) {
      const current = (known.get(demand) ?? []).reduce(
        (least, { route }) => Math.min(least, costOf(route)),
        costOf(base[demand]),
      );
      if (current === 0) continue;
      tree ??= finder.tree(group, steering, hopCost || top * 1e-6);
      const route = finder.routeAlong(demand, tree);
      const saving = current - costOf(route);
      if (saving > 1e-6 * (hopCost || top))
        found.push({ demand, route, saving: saving * demands[demand].bps });
    }
  }
  return found.sort((a, b) => b.saving - a.saving).slice(0, MOST_COLUMNS_A_ROUND);
}

export interface Generated {
  /** The relaxed solution, rounded. It may overload links. */
  rounded: Routes;
  alternatives: Alternative[];
}

/**
 * Solves the problem with demands allowed to split, adding routes as their prices call for them,
 * and raises the bounds on the way. It starts from the routing as it stands, and ends once
 * `isDone`, or once the relaxed value is within `gap` of the bound.
 */
export async function generateColumns(
  routing: Routing,
  bounds: Bounds,
  gap: number,
  isDone: () => boolean,
): Promise<Generated> {
  const highs = await loadSolver();
  const base = [...routing.routes];
  return highs.withModel((model) => {
    const master = new Master(routing, highs, model);
    let last: Relaxed | undefined;
    for (let round = 0; round < MOST_ROUNDS && !routing.expired; round++) {
      const relaxed = master.solve();
      if (!relaxed) break;
      last = relaxed;
      if (routing.problem.objective === 'shortest') bounds.tryTolls(relaxed.prices);
      if (routing.problem.objective !== 'shortest' || relaxed.value === Infinity)
        bounds.tryWeights(relaxed.prices);
      if (isDone() || relaxed.value <= bounds.value * (1 + gap)) break;
      let alternatives = price(routing, master, base, relaxed, FORESIGHT);
      if (alternatives.length === 0) alternatives = price(routing, master, base, relaxed, 0);
      if (alternatives.length === 0) break;
      master.add(alternatives);
    }
    return { rounded: last ? master.round(last) : base, alternatives: master.alternatives };
  });
}
