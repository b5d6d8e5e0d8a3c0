import { groupBy } from '@/lib/common/maps';
import { MinHeap } from '@/lib/common/min-heap';
import type { Step } from '../plan';
import { ARRIVED, FUNCTION_COST, type Exit, type ProductGraph } from '../product-graph';
import type { Problem } from './problem';

/** Demands that end alike in one product graph. One search from the end serves them all. */
export interface Group {
  graph: ProductGraph;
  exits: readonly Exit[];
  /** Largest first. */
  demands: number[];
  hops?: Float64Array;
}

/** By vertex: the cost to the group's end, and the first step there. The next search reuses it. */
export interface Tree {
  distance: Float64Array;
  step: Int32Array;
}

/** What crossing each resource costs. These are classes, not closures, so that V8 inlines them. */
export interface Tariff {
  costOf(resource: number): number;
}

/** Searches for cheap routes in product graphs. */
export class PathFinder {
  readonly groups: Group[];
  /** Edges looked at so far: a measure of effort that is the same on every machine. */
  work = 0;
  private readonly groupOf: Group[] = [];
  private readonly entryVertex: Int32Array;
  /** For each demand, the arcs before and after the graph, or -1. */
  private readonly firstArc: Int32Array;
  private readonly lastArc: Int32Array;
  private readonly resource: Int32Array;
  private readonly heap = new MinHeap();
  private readonly scratch: Tree;
  private readonly reached: Float64Array;
  private readonly cameFrom: Int32Array;
  private readonly cameBy: Int32Array;
  private readonly visitedIn: Int32Array;
  private search = 0;

  constructor({ demands, network }: Problem) {
    this.resource = network.resource;
    this.entryVertex = new Int32Array(demands.map(({ router, src }) => router.entry(src).vertex));
    this.firstArc = new Int32Array(demands.map(({ router, src }) => router.entry(src).arc));
    this.lastArc = new Int32Array(demands.map(({ router, dst }) => router.goal(dst).lastArc));
    const byEnd = groupBy(
      demands.keys(),
      (demand) => demands[demand].router.goal(demands[demand].dst).treeKey,
    );
    this.groups = [...byEnd.values()].map((members) => {
      const { router, dst } = demands[members[0]];
      const group = {
        graph: router.graph,
        exits: router.goal(dst).exits,
        demands: members.sort((a, b) => demands[b].bps - demands[a].bps),
      };
      for (const demand of members) this.groupOf[demand] = group;
      return group;
    });
    const size = this.groups.reduce((most, { graph }) => Math.max(most, graph.vertexCount), 0);
    this.scratch = { distance: new Float64Array(size), step: new Int32Array(size) };
    this.reached = new Float64Array(size);
    this.cameFrom = new Int32Array(size);
    this.cameBy = new Int32Array(size);
    this.visitedIn = new Int32Array(size);
  }

  /** Dijkstra's search from the end. Crossing a resource costs its weight plus `hopCost`. */
  tree({ graph, exits }: Group, weights: Float64Array | undefined, hopCost: number): Tree {
    const { heap, resource } = this;
    const { first, other, step: steps } = graph.backward;
    const { distance, step } = this.scratch;
    distance.fill(Infinity, 0, graph.vertexCount);
    heap.clear();
    for (const { vertex, arc } of exits) {
      const cost = arc < 0 ? 0 : hopCost + (weights?.[resource[arc]] ?? 0);
      if (cost >= distance[vertex]) continue;
      step[vertex] = arc < 0 ? ARRIVED : arc;
      heap.push((distance[vertex] = cost), vertex);
    }
    const functionCost = hopCost * FUNCTION_COST;
    while (heap.size > 0) {
      const base = heap.minKey;
      const vertex = heap.pop();
      if (base > distance[vertex]) continue;
      for (let edge = first[vertex], end = first[vertex + 1]; edge < end; edge++) {
        const move = steps[edge];
        const cost =
          base + (move < 0 ? functionCost : weights ? hopCost + weights[resource[move]] : hopCost);
        if (cost >= distance[other[edge]]) continue;
        step[other[edge]] = move;
        heap.push((distance[other[edge]] = cost), other[edge]);
      }
    }
    this.work += other.length;
    return this.scratch;
  }

  /** The cost of a demand's way through its group's tree, without the links of its two hosts. */
  distance(demand: number, tree: Tree): number {
    return tree.distance[this.entryVertex[demand]];
  }

  /** The weight of the links of a demand's two hosts, which every route of it crosses. */
  endWeight(demand: number, weights: Float64Array): number {
    const [first, last] = [this.firstArc[demand], this.lastArc[demand]];
    return (
      (first < 0 ? 0 : weights[this.resource[first]]) +
      (last < 0 ? 0 : weights[this.resource[last]])
    );
  }

  /** A demand's way through its group's tree. */
  routeAlong(demand: number, { step }: Tree): Step[] {
    const { graph } = this.groupOf[demand];
    const steps: Step[] = [];
    for (
      let vertex = this.entryVertex[demand];
      step[vertex] !== ARRIVED;
      vertex = graph.follow(vertex, step[vertex])
    ) {
      steps.push(step[vertex]);
      if (step[vertex] >= 0 && !graph.canCarry(graph.network.head[step[vertex]])) break;
    }
    return this.withEnds(demand, steps);
  }

  /** What `cheapest` would count for a route. */
  costOf(demand: number, route: readonly Step[], tariff: Tariff, hopCost: number): number {
    let cost = 0;
    const end = route.length - Number(this.lastArc[demand] >= 0);
    for (let at = Number(this.firstArc[demand] >= 0); at < end; at++) {
      cost +=
        route[at] < 0 ? hopCost * FUNCTION_COST : hopCost + tariff.costOf(this.resource[route[at]]);
    }
    return cost;
  }

  /**
   * A* search for a route that costs less than `under`. Crossing a resource costs its tariff plus
   * `hopCost`. Without a `guide`, hop counts steer the search, and the route found is the cheapest.
   */
  cheapest(
    demand: number,
    tariff: Tariff,
    hopCost: number,
    under = Infinity,
    guide?: Tree,
  ): Step[] | undefined {
    const group = this.groupOf[demand];
    const estimates = guide?.distance ?? this.hopsOf(group);
    const scale = guide ? 1 : hopCost;
    const { heap, resource, reached, cameFrom, cameBy, visitedIn } = this;
    const { first, other, step } = group.graph.forward;
    const start = this.entryVertex[demand];
    const search = ++this.search;
    let best: Exit | undefined;
    heap.clear();
    heap.push(estimates[start] * scale, start);
    reached[start] = 0;
    visitedIn[start] = search;
    while (heap.minKey < under) {
      const key = heap.minKey;
      const vertex = heap.pop();
      const base = reached[vertex];
      if (key > base + estimates[vertex] * scale) continue;
      for (const exit of group.exits) {
        if (exit.vertex !== vertex) continue;
        const cost = exit.arc < 0 ? base : base + hopCost + tariff.costOf(resource[exit.arc]);
        if (cost < under) [best, under] = [exit, cost];
      }
      this.work += first[vertex + 1] - first[vertex];
      for (let edge = first[vertex], end = first[vertex + 1]; edge < end; edge++) {
        const target = other[edge];
        const estimate = estimates[target] * scale;
        const known = visitedIn[target] === search ? reached[target] : Infinity;
        if (base + estimate >= under || base >= known) continue;
        const cost =
          base +
          (step[edge] < 0
            ? hopCost * FUNCTION_COST
            : hopCost + tariff.costOf(resource[step[edge]]));
        if (cost >= known || cost + estimate >= under) continue;
        reached[target] = cost;
        visitedIn[target] = search;
        cameFrom[target] = vertex;
        cameBy[target] = step[edge];
        heap.push(cost + estimate, target);
      }
    }
    if (!best) return undefined;
    const steps = best.arc < 0 ? [] : [best.arc];
    for (let { vertex } = best; vertex !== start; vertex = cameFrom[vertex])
      steps.push(cameBy[vertex]);
    return this.withEnds(demand, steps.reverse());
  }

  /** A shortest route, which takes the cheapest link wherever it has a choice. */
  leastBusy(demand: number, tariff: Tariff): Step[] {
    const group = this.groupOf[demand];
    const hops = this.hopsOf(group);
    const { first, other, step } = group.graph.forward;
    const steps: Step[] = [];
    for (let vertex = this.entryVertex[demand]; hops[vertex] > 0;) {
      let [least, move, next] = [Infinity, 0, -1];
      for (const { vertex: at, arc } of group.exits) {
        const cost = at === vertex ? tariff.costOf(this.resource[arc]) : Infinity;
        if (cost < least) [least, move] = [cost, arc];
      }
      for (let edge = first[vertex], end = first[vertex + 1]; edge < end; edge++) {
        if (hops[other[edge]] + (step[edge] < 0 ? FUNCTION_COST : 1) !== hops[vertex]) continue;
        const cost = step[edge] < 0 ? 0 : tariff.costOf(this.resource[step[edge]]);
        if (cost >= least) continue;
        least = cost;
        move = step[edge];
        next = other[edge];
      }
      steps.push(move);
      if (next < 0) break;
      vertex = next;
    }
    return this.withEnds(demand, steps);
  }

  private hopsOf(group: Group): Float64Array {
    return (group.hops ??= this.tree(group, undefined, 1).distance.slice(
      0,
      group.graph.vertexCount,
    ));
  }

  private withEnds(demand: number, steps: Step[]): Step[] {
    if (this.firstArc[demand] >= 0) steps.unshift(this.firstArc[demand]);
    if (this.lastArc[demand] >= 0) steps.push(this.lastArc[demand]);
    return steps;
  }
}
