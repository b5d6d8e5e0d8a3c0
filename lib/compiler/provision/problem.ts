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

export interface Problem {
  network: Network;
  demands: readonly Demand[];
  objective: Objective;
}

export function hopCount(route: readonly Step[]): number {
  let hops = 0;
  for (const step of route) if (step >= 0) hops++;
  return hops;
}

/** Whole bit/s reserved on each resource. A link crossed twice is charged twice. */
export function loadsOf({ network, demands }: Problem, routes: readonly Step[][]): Float64Array {
  const loads = new Float64Array(network.arcCount);
  routes.forEach((route, demand) => {
    for (const step of route) if (step >= 0) loads[network.resource[step]] += demands[demand].bps;
  });
  return loads;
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
