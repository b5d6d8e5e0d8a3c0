import { getOrCreate, groupBy } from '@/lib/common/maps';
import { Network } from './network';
import type { DeployedPlan } from './options';
import type { GuaranteedPath, Step } from './plan';
import type { Kept } from './provision';
import type { StatementDemand } from './provision/problem';

/** A class's route in the deployed plan. */
export interface EarlierRoute {
  /** Absent when the topology or the path expression no longer allows it. */
  kept?: Kept;
  path(): string[];
}

interface DeployedPath extends GuaranteedPath {
  statement: string;
}

/**
 * For each arc of the deployed topology, the same arc today, or -1. A link is known by its two
 * nodes, and among parallel links by its ports, or failing that by its order.
 */
function matchArcs(before: Network, now: Network): Int32Array {
  const endsOf =
    (network: Network) =>
    (arc: number): string =>
      JSON.stringify([network.name(network.tail(arc)), network.name(network.head[arc])]);
  const today = groupBy(now.head.keys(), endsOf(now));
  const matched = new Int32Array(before.arcCount).fill(-1);
  for (const [ends, arcs] of groupBy(before.head.keys(), endsOf(before))) {
    const left = new Set(today.get(ends));
    const samePorts = (old: number, arc: number): boolean =>
      before.portOf(old) === now.portOf(arc) && before.portOf(old ^ 1) === now.portOf(arc ^ 1);
    for (const isSame of [samePorts, (): boolean => true]) {
      for (const old of arcs.filter((arc) => matched[arc] < 0))
        left.delete((matched[old] = [...left].find((arc) => isSame(old, arc)) ?? -1));
    }
  }
  return matched;
}

/** Finds the deployed route of each demand: that of its pair of hosts under the same statement. */
export function earlierRoutes(
  { topology, plan }: DeployedPlan,
  network: Network,
  demands: readonly StatementDemand[],
  statements: readonly { name: string }[],
): (EarlierRoute | undefined)[] {
  const before = new Network(topology);
  const arcs = matchArcs(before, network);
  const nodes = new Map(network.topology.nodes.map(({ name }, node) => [name, node]));
  const hostNodes = before.hosts.map((node) => nodes.get(before.name(node)) ?? NaN);
  const byPair = new Map<number, DeployedPath[]>();
  for (const { name, paths } of plan.statements) {
    for (const { src, dst, minBps, constraint, steps } of paths) {
      getOrCreate(byPair, hostNodes[src] * network.nodeCount + hostNodes[dst], () => []).push({
        src,
        dst,
        minBps,
        constraint,
        steps,
        statement: name,
      });
    }
  }

  const translate = (
    { steps, constraint }: DeployedPath,
    { router, src, dst }: StatementDemand,
  ): Step[] | undefined => {
    const { functions } = router.constraint.automaton;
    const route = steps.map((step) =>
      step >= 0
        ? arcs[step]
        : -1 - functions.indexOf(plan.constraints[constraint].automaton.functions[-1 - step]),
    );
    // An arc that is gone and a function that is gone both come out with the wrong sign.
    return route.every((step, at) => step < 0 === steps[at] < 0) && router.allows(src, dst, route)
      ? route
      : undefined;
  };

  // A statement may have been renamed, and loops are renumbered, so a name is not all that counts.
  const likenesses: ((path: DeployedPath, demand: StatementDemand) => boolean)[] = [
    (path, demand) =>
      path.statement === statements[demand.statement].name && path.minBps === demand.bps,
    (path, demand) => path.minBps === demand.bps && translate(path, demand) !== undefined,
    (path, demand) => path.statement === statements[demand.statement].name,
  ];
  const found = Array<EarlierRoute | undefined>(demands.length).fill(undefined);
  for (const isAlike of likenesses) {
    demands.forEach((demand, index) => {
      const paths = found[index]
        ? []
        : (byPair.get(demand.src * network.nodeCount + demand.dst) ?? []);
      const at = paths.findIndex((path) => isAlike(path, demand));
      if (at < 0) return;
      const [deployed] = paths.splice(at, 1);
      const route = translate(deployed, demand);
      found[index] = {
        kept: route && { route, grew: demand.bps > deployed.minBps },
        path: () =>
          [
            before.hosts[deployed.src],
            ...deployed.steps.filter((step) => step >= 0).map((arc) => before.head[arc]),
          ].map((node) => before.name(node)),
      };
    });
  }
  return found;
}
