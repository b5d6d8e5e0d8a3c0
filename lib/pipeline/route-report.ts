import type { Network } from '@/lib/compiler/network';
import type { GuaranteedPath, Plan } from '@/lib/compiler/plan';
import type { RouteReport } from './report';

/** A route in the topology's own names. */
export function reportRoute(
  plan: Plan,
  network: Network,
  route: GuaranteedPath,
): RouteReport & { minBps: number } {
  const path = [network.name(network.hosts[route.src])];
  const links: number[] = [];
  const functions: RouteReport['functions'] = [];
  for (const step of route.steps) {
    if (step < 0) {
      functions.push({
        name: plan.constraints[route.constraint].automaton.functions[-1 - step],
        at: path.at(-1)!,
      });
    } else {
      path.push(network.name(network.head[step]));
      links.push(step >> 1);
    }
  }
  return { src: path[0], dst: path.at(-1)!, minBps: route.minBps, path, links, functions };
}
