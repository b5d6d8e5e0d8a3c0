import { groupBy } from '@/lib/common/maps';
import { Network } from './network';
import type { DeployedPlan } from './options';
import type { GuaranteedPath, Step } from './plan';
import type { Kept } from './provision';
import type { StatementDemand } from './provision/problem';

/** A class's route in the deployed plan. */
export interface EarlierRoute {
  /** Absent when the topology or the path expression no longer allows it. */
  kept?: Kept;
  /** As deployed, and the network that it was deployed on. */
  path: GuaranteedPath;
  network: Network;
}

interface DeployedPath {
  statement: string;
  path: GuaranteedPath;
  isTaken: boolean;
}

/**
 * For each arc of the deployed topology, the same arc today, or -1. A link is known by its two
 * nodes, and among parallel links by its ports, or failing that by its order.
 */
export function matchArcs(before: Network, now: Network): Int32Array {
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

type Likeness = (path: DeployedPath, demand: StatementDemand) => boolean;

/** A deployed plan's paths, seen from today's network. */
class DeployedPaths {
  readonly before: Network;
  /** Absent when the topology is the same. */
  private readonly arcs?: Int32Array;
  private readonly byPair: Map<number, DeployedPath[]>;

  constructor(
    private readonly deployed: DeployedPlan,
    private readonly network: Network,
  ) {
    const isSame = deployed.topology === network.topology;
    const before = (this.before = isSame ? network : new Network(deployed.topology));
    this.arcs = isSame ? undefined : matchArcs(before, network);
    const nodes = new Map(network.topology.nodes.map(({ name }, node) => [name, node]));
    const hostNodes = before.hosts.map((node) => nodes.get(before.name(node)) ?? NaN);
    const all: DeployedPath[] = [];
    for (const { name, paths } of deployed.plan.statements)
      for (const path of paths) all.push({ statement: name, path, isTaken: false });
    this.byPair = groupBy(all, ({ path }) => this.pair(hostNodes[path.src], hostNodes[path.dst]));
  }

  /** Each path is given out once. */
  take(demand: StatementDemand, isAlike: Likeness): GuaranteedPath | undefined {
    for (const candidate of this.byPair.get(this.pair(demand.src, demand.dst)) ?? []) {
      if (candidate.isTaken || !isAlike(candidate, demand)) continue;
      candidate.isTaken = true;
      return candidate.path;
    }
    return undefined;
  }

  /** The path in today's arcs and functions, if the demand may take it. */
  translate(
    { steps, constraint }: GuaranteedPath,
    { router, src, dst }: StatementDemand,
  ): readonly Step[] | undefined {
    const before = this.deployed.plan.constraints[constraint].automaton.functions;
    const now = router.constraint.automaton.functions;
    let route = steps;
    if (this.arcs || before.length > 0) {
      route = steps.map((step) =>
        step >= 0 ? (this.arcs?.[step] ?? step) : -1 - now.indexOf(before[-1 - step]),
      );
      // An arc that is gone and a function that is gone both come out with the wrong sign.
      if (route.some((step, at) => step < 0 !== steps[at] < 0)) return undefined;
    }
    return router.allows(src, dst, route) ? route : undefined;
  }

  private pair(src: number, dst: number): number {
    return src * this.network.nodeCount + dst;
  }
}

/** Finds the deployed route of each demand: that of its pair of hosts under the same statement. */
export function earlierRoutes(
  keep: DeployedPlan,
  network: Network,
  demands: readonly StatementDemand[],
  statements: readonly { name: string }[],
): (EarlierRoute | undefined)[] {
  const deployed = new DeployedPaths(keep, network);
  // A statement may have been renamed, and loops are renumbered, so a name is not all that counts.
  const likenesses: Likeness[] = [
    ({ statement, path }, demand) =>
      statement === statements[demand.statement].name && path.minBps === demand.bps,
    ({ path }, demand) =>
      path.minBps === demand.bps && deployed.translate(path, demand) !== undefined,
    ({ statement }, demand) => statement === statements[demand.statement].name,
  ];
  const found = Array<EarlierRoute | undefined>(demands.length).fill(undefined);
  for (const isAlike of likenesses) {
    demands.forEach((demand, index) => {
      const path = found[index] ? undefined : deployed.take(demand, isAlike);
      if (!path) return;
      const route = deployed.translate(path, demand);
      const kept = route && { route, grew: demand.bps > path.minBps };
      found[index] = { kept, path, network: deployed.before };
    });
  }
  return found;
}

/** The names of the nodes along a deployed route. */
export function nodesOf({ path, network }: EarlierRoute): string[] {
  const arcs = path.steps.filter((step) => step >= 0);
  return [network.hosts[path.src], ...arcs.map((arc) => network.head[arc])].map((node) =>
    network.name(node),
  );
}
