import { classesByLocation, DEAD, ENTER, step } from '@/lib/automata/automaton';
import { getOrCreate } from '@/lib/common/maps';
import type { Network } from './network';
import type { PathConstraint, Step } from './plan';
import { ARRIVED, ProductGraph, UNREACHABLE, type Exit } from './product-graph';

/** How a host's packets enter the graph: at `vertex`, or -1 if they cannot, after `arc`, or -1. */
export interface Entry {
  vertex: number;
  arc: number;
}

/** How packets reach a host: through one of `exits`, then over `lastArc` unless that is -1. */
export interface Goal {
  exits: Exit[];
  lastArc: number;
  /** The same for all the hosts that one sink tree serves. */
  treeKey: string;
}

/** Joins host nodes to the product graph of one path constraint. */
export class Router {
  private readonly classOf: Map<number, number>;
  private readonly entries: Entry[] = [];
  private readonly goals: Goal[] = [];
  private readonly treesByHost: Step[][] = [];

  constructor(
    readonly constraint: PathConstraint,
    readonly graph: ProductGraph,
    private readonly graphKey: number,
    private readonly trees: Map<string, Step[]>,
  ) {
    this.classOf = classesByLocation(constraint.automaton);
  }

  /** The state after entering a node. */
  read(state: number, node: number): number {
    return step(this.constraint.automaton, state, this.classOf.get(node) ?? 0, ENTER);
  }

  entry(src: number): Entry {
    return (this.entries[src] ??= this.findEntry(src));
  }

  goal(dst: number): Goal {
    return (this.goals[dst] ??= this.findGoal(dst));
  }

  treeTo(dst: number): Step[] {
    return (this.treesByHost[dst] ??= this.findTree(dst));
  }

  connects(src: number, dst: number): boolean {
    const { vertex } = this.entry(src);
    return vertex >= 0 && this.treeTo(dst)[vertex] !== UNREACHABLE;
  }

  /** The way that the sink tree takes from one host to another that it connects. */
  bestEffortRoute(src: number, dst: number): Step[] {
    const { graph } = this;
    const tree = this.treeTo(dst);
    const entry = this.entry(src);
    const steps = entry.arc < 0 ? [] : [entry.arc];
    for (
      let { vertex } = entry;
      tree[vertex] !== ARRIVED;
      vertex = graph.follow(vertex, tree[vertex])
    ) {
      steps.push(tree[vertex]);
      if (tree[vertex] >= 0 && !graph.canCarry(graph.network.head[tree[vertex]])) return steps;
    }
    const { lastArc } = this.goal(dst);
    return lastArc < 0 ? steps : steps.concat(lastArc);
  }

  /** Whether the steps are a path of this product graph from one host to the other. */
  allows(src: number, dst: number, steps: readonly Step[]): boolean {
    const { graph } = this;
    const { network } = graph;
    let node = src;
    let state = this.read(0, src);
    for (let at = 0; at < steps.length; at++) {
      const move = steps[at];
      if (state === DEAD || (at > 0 && !graph.canCarry(node))) return false;
      if (move >= 0 ? network.tail(move) !== node : !graph.functionsAt(node).includes(move))
        return false;
      if (move >= 0 && !network.isUp(move)) return false;
      if (move >= 0) node = network.head[move];
      state = step(
        this.constraint.automaton,
        state,
        this.classOf.get(node) ?? 0,
        move >= 0 ? ENTER : -move,
      );
    }
    return node === dst && state !== DEAD && this.constraint.automaton.accepting[state];
  }

  private findTree(dst: number): Step[] {
    const { treeKey, exits } = this.goal(dst);
    return getOrCreate(this.trees, treeKey, () => this.graph.sinkTree(exits));
  }

  private findEntry(src: number): Entry {
    const { graph } = this;
    const state = this.read(0, src);
    const arc = graph.canCarry(src) ? -1 : graph.network.uplink[src];
    if (arc >= 0 && !graph.network.isUp(arc)) return { arc, vertex: -1 };
    return {
      arc,
      vertex: arc < 0 ? graph.vertex(src, state) : graph.enter(state, graph.network.head[arc]),
    };
  }

  private findGoal(dst: number): Goal {
    const { graph, graphKey } = this;
    const { network } = graph;
    const { accepting } = this.constraint.automaton;
    const at = (node: number, arc: number, states: number[]): Exit[] =>
      states.map((state) => ({ vertex: graph.vertex(node, state), arc }));
    const states = [...accepting.keys()];
    if (graph.canCarry(dst)) {
      return {
        exits: at(
          dst,
          -1,
          states.filter((state) => accepting[state]),
        ),
        lastArc: -1,
        treeKey: `${graphKey} ${dst}`,
      };
    }
    const ready = states.filter(
      (state) => this.read(state, dst) !== DEAD && accepting[this.read(state, dst)],
    );
    const uplink = network.uplink[dst];
    if (uplink < 0 || !network.isUp(uplink)) {
      const exits = network.arcsFrom[dst]
        .filter((arc) => network.isUp(arc))
        .flatMap((arc) => at(network.head[arc], arc ^ 1, ready));
      return { exits, lastArc: -1, treeKey: `${graphKey} ${dst} ${ready}` };
    }
    const egress = network.head[uplink];
    return {
      exits: at(egress, -1, ready),
      lastArc: uplink ^ 1,
      treeKey: `${graphKey} ${egress} ${ready}`,
    };
  }
}

/** The routers of a policy. Constraints that differ only in their end hosts share a graph and its trees. */
export class Routers {
  private readonly routers: Router[] = [];
  private readonly graphs = new Map<number, ProductGraph>();
  /** For each constraint, the first one with the same graph. */
  private readonly graphKeys: number[];

  constructor(
    readonly network: Network,
    private readonly constraints: readonly PathConstraint[],
    readonly trees = new Map<string, Step[]>(),
  ) {
    const firsts = new Map<string, number>();
    this.graphKeys = constraints.map(({ automaton, carriers }, index) => {
      const carrying = new Set(carriers);
      const classes = automaton.classes.map((members) =>
        members.filter((node) => !network.isHost(node) || carrying.has(node)),
      );
      return getOrCreate(
        firsts,
        JSON.stringify([{ ...automaton, classes }, carriers]),
        () => index,
      );
    });
  }

  of(constraint: number): Router {
    const key = this.graphKeys[constraint];
    return (this.routers[constraint] ??= new Router(
      this.constraints[constraint],
      getOrCreate(this.graphs, key, () => new ProductGraph(this.network, this.constraints[key])),
      key,
      this.trees,
    ));
  }
}
