import type { Topology } from '@/lib/topology/model';
import { Network } from './network';
import type { ClassBlock, GuaranteedPath, Plan, PlannedStatement } from './plan';
import { Routers } from './router';

/** The routers of a stored plan, with the sink trees that it was compiled with. */
export function routersOf(plan: Plan, topology: Topology): Routers {
  return new Routers(
    new Network(topology, plan.down),
    plan.constraints,
    new Map(Object.entries(plan.trees)),
  );
}

/** The route of each of a statement's classes. A best-effort class has a guarantee of 0. */
export function routesOf(
  { drops, paths, blocks }: PlannedStatement,
  routers: Routers,
): Iterable<GuaranteedPath> {
  return drops || paths.length > 0 ? paths : bestEffortRoutes(blocks, routers);
}

function* bestEffortRoutes(blocks: ClassBlock[], routers: Routers): Generator<GuaranteedPath> {
  const { hosts } = routers.network;
  for (const { src, firstDst, lastDst, constraint } of blocks) {
    for (let dst = firstDst; dst <= lastDst; dst++) {
      yield {
        src,
        dst,
        constraint,
        minBps: 0,
        steps: routers.of(constraint).bestEffortRoute(hosts[src], hosts[dst]),
      };
    }
  }
}
