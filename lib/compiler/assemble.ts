import type { Analysis } from './analyze';
import type { LocalRates } from './localize/local-rates';
import type { Objective } from './options';
import type { Plan, PlannedStatement } from './plan';
import type { Problem, Routes, StatementDemand } from './provision/problem';
import type { Routers } from './router';

export function problemOf(
  rates: readonly Pick<LocalRates, 'guarantees'>[],
  routers: Routers,
  objective: Objective,
): Problem & { demands: StatementDemand[] } {
  const { network } = routers;
  const demands: StatementDemand[] = [];
  rates.forEach(({ guarantees }, statement) => {
    for (const { src, dst, minBps, constraint } of guarantees) {
      demands.push({
        router: routers.of(constraint),
        src: network.hosts[src],
        dst: network.hosts[dst],
        bps: minBps,
        statement,
      });
    }
  });
  return { network, demands, objective, background: new Float64Array(network.arcCount) };
}

/** `routes` has one for each guarantee in `rates`. */
export function assemble(
  { policy, classification }: Analysis,
  classes: readonly Pick<PlannedStatement, 'name' | 'drops' | 'blocks'>[],
  routers: Routers,
  rates: readonly Pick<LocalRates, 'guarantees' | 'caps'>[],
  routes: Routes,
): Plan {
  const trees: Plan['trees'] = {};
  /** By constraint, the destinations whose trees are there. */
  const served: Uint8Array[] = [];
  const { hosts } = routers.network;
  let nextRoute = 0;
  const statements = classes.map(({ name, drops, blocks }, index) => {
    const { guarantees, caps } = rates[index];
    for (const { constraint, firstDst, lastDst } of drops || guarantees.length > 0 ? [] : blocks) {
      const router = routers.of(constraint);
      const isServed = (served[constraint] ??= new Uint8Array(hosts.length));
      for (let dst = firstDst; dst <= lastDst; dst++) {
        if (!isServed[dst]) trees[router.goal(hosts[dst]).treeKey] = router.treeTo(hosts[dst]);
        isServed[dst] = 1;
      }
    }
    const paths = guarantees.map(({ src, dst, minBps, constraint }) => ({
      src,
      dst,
      minBps,
      constraint,
      steps: routes[nextRoute++],
    }));
    return { name, drops, blocks, caps: drops ? [] : caps, paths };
  });
  return {
    version: 1,
    packets: policy.space.store(classification.packetSets),
    constraints: classification.constraints.all,
    statements,
    trees,
  };
}
