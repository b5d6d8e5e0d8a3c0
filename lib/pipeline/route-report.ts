import type { Network } from '@/lib/compiler/network';
import type { GuaranteedPath, Plan } from '@/lib/compiler/plan';
import { hopCount } from '@/lib/compiler/provision/problem';
import type { RouteReport } from './report';

/** A route in the topology's own names. */
export function reportRoute(
  plan: Plan,
  network: Network,
  route: GuaranteedPath,
): RouteReport & { minBps: number } {
  // At their full length at once, since arrays that grow keep room to spare.
  const hops = hopCount(route.steps);
  const path = new Array<string>(hops + 1);
  const links = new Array<number>(hops);
  let at = 0;
  path[0] = network.name(network.hosts[route.src]);
  const functions: RouteReport['functions'] = [];
  for (const step of route.steps) {
    if (step < 0) {
      functions.push({
        name: plan.constraints[route.constraint].automaton.functions[-1 - step],
        at: path[at],
      });
    } else {
      links[at++] = step >> 1;
      path[at] = network.name(network.head[step]);
    }
  }
  return { src: path[0], dst: path[hops], minBps: route.minBps, path, links, functions };
}
