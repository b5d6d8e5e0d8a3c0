import { classesByLocation, DEAD, ENTER, step, type Automaton } from '@/lib/automata/automaton';
import { LimitExceeded } from '@/lib/common/limit';
import { MinHeap } from '@/lib/common/min-heap';
import { formatCount } from '@/lib/common/words';
import type { Network } from './network';
import type { PathConstraint, Step } from './plan';

export const MAX_PRODUCT_SIZE = 20_000_000;

/** In a sink tree: the packet is at its egress switch or its host; or it cannot get there. */
export const ARRIVED = -0x100000;
export const UNREACHABLE = ARRIVED - 1;

/** Applying a function costs less than any hop, so it breaks ties and is never done needlessly. */
export const FUNCTION_COST = 1 / 1024;

/** Where a path may leave the graph, and the arc that then takes it to its host, or -1. */
export interface Exit {
  vertex: number;
  arc: number;
}

/** Edges in compressed rows: those of vertex v are from `first[v]` up to `first[v + 1]`. */
export interface Edges {
  first: Int32Array;
  /** The vertex at the other end. */
  other: Int32Array;
  step: Int32Array;
}

/**
 * The topology crossed with an automaton: a vertex is a node and the state after reading it.
 * No edge enters a host that may not carry others' traffic, and leaves that may not are left out,
 * so one graph serves every pair of hosts. A Router joins a pair to it.
 */
export class ProductGraph {
  readonly automaton: Automaton;
  readonly stateCount: number;
  readonly vertexCount: number;
  private readonly classOf: Int32Array;
  private readonly carries: Uint8Array;
  private built?: { forward: Edges; backward: Edges };

  constructor(
    readonly network: Network,
    { automaton, carriers }: PathConstraint,
  ) {
    this.automaton = automaton;
    this.stateCount = automaton.accepting.length;
    this.classOf = new Int32Array(network.nodeCount);
    for (const [node, locationClass] of classesByLocation(automaton))
      this.classOf[node] = locationClass;
    this.carries = Uint8Array.from(network.topology.nodes, (node) => Number(node.kind !== 'host'));
    for (const node of carriers) this.carries[node] = 1;
    const needsLeaves = carriers.some((node) => network.uplink[node] >= 0);
    this.vertexCount = (needsLeaves ? network.nodeCount : network.innerCount) * this.stateCount;
    if (this.stateCount * (network.nodeCount + network.arcCount) > MAX_PRODUCT_SIZE) {
      throw new LimitExceeded(
        `this path expression is too intricate for a topology of this size: their product graph passes ${formatCount(MAX_PRODUCT_SIZE)} vertices and edges`,
      );
    }
  }

  get forward(): Edges {
    return (this.built ??= this.build()).forward;
  }

  get backward(): Edges {
    return (this.built ??= this.build()).backward;
  }

  canCarry(node: number): boolean {
    return this.carries[node] === 1;
  }

  /** The steps that apply a function of the automaton at a node. */
  functionsAt(node: number): Step[] {
    const offered = this.canCarry(node) ? this.network.topology.nodes[node].functions : undefined;
    return this.automaton.functions.flatMap((name, index) =>
      offered?.includes(name) ? [-1 - index] : [],
    );
  }

  vertex(node: number, state: number): number {
    return state === DEAD ? -1 : this.network.rank[node] * this.stateCount + state;
  }

  nodeOf(vertex: number): number {
    return this.network.ranked[Math.floor(vertex / this.stateCount)];
  }

  stateOf(vertex: number): number {
    return vertex % this.stateCount;
  }

  /** The vertex reached by entering a node in a state, or -1. */
  enter(state: number, node: number): number {
    return this.vertex(node, step(this.automaton, state, this.classOf[node], ENTER));
  }

  /** The vertex that a step leads to, or -1. */
  follow(vertex: number, move: Step): number {
    const state = this.stateOf(vertex);
    if (move >= 0) return this.enter(state, this.network.head[move]);
    const node = this.nodeOf(vertex);
    return this.vertex(node, step(this.automaton, state, this.classOf[node], -move));
  }

  /**
   * For each vertex, the first step of a shortest path to an exit. Ties are broken so that the loss
   * of a link changes only the paths that crossed it.
   */
  sinkTree(exits: readonly Exit[]): Step[] {
    const { first, other, step: steps } = this.backward;
    const tree = new Array<Step>(this.vertexCount).fill(UNREACHABLE);
    if (this.automaton.functions.length > 0) return this.weightedSinkTree(exits, tree);
    const queue = new Int32Array(this.vertexCount);
    let size = 0;
    for (const { vertex, arc } of exits) {
      if (tree[vertex] === UNREACHABLE) tree[(queue[size++] = vertex)] = arc < 0 ? ARRIVED : arc;
    }
    for (let at = 0; at < size; at++) {
      for (let edge = first[queue[at]], end = first[queue[at] + 1]; edge < end; edge++) {
        if (tree[other[edge]] === UNREACHABLE) tree[(queue[size++] = other[edge])] = steps[edge];
      }
    }
    return tree;
  }

  private weightedSinkTree(exits: readonly Exit[], tree: Step[]): Step[] {
    const { first, other, step: steps } = this.backward;
    const distance = new Float64Array(this.vertexCount).fill(Infinity);
    const heap = new MinHeap();
    const offer = (vertex: number, move: Step, cost: number): void => {
      if (cost === distance[vertex] && move < tree[vertex]) tree[vertex] = move;
      if (cost >= distance[vertex]) return;
      tree[vertex] = move;
      heap.push((distance[vertex] = cost), vertex);
    };
    for (const { vertex, arc } of exits) offer(vertex, arc < 0 ? ARRIVED : arc, 0);
    while (heap.size > 0) {
      const cost = heap.minKey;
      const vertex = heap.pop();
      if (cost > distance[vertex]) continue;
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        offer(other[edge], steps[edge], cost + (steps[edge] < 0 ? FUNCTION_COST : 1));
      }
    }
    return tree;
  }

  private stepsFrom(node: number): Step[] {
    const { network } = this;
    if (!this.canCarry(node) && network.uplink[node] >= 0) return [];
    return [
      ...this.functionsAt(node),
      ...network.arcsFrom[node].filter(
        (arc) => network.isUp(arc) && this.canCarry(network.head[arc]),
      ),
    ];
  }

  private build(): { forward: Edges; backward: Edges } {
    const entered = new Set(this.automaton.next);
    const tails: number[] = [];
    const heads: number[] = [];
    const steps: Step[] = [];
    for (let base = 0; base < this.vertexCount; base += this.stateCount) {
      const moves = this.stepsFrom(this.nodeOf(base));
      for (let vertex = base; vertex < base + this.stateCount; vertex++) {
        if (!entered.has(vertex - base)) continue;
        for (const move of moves) {
          const target = this.follow(vertex, move);
          if (target < 0 || target === vertex) continue;
          tails.push(vertex);
          heads.push(target);
          steps.push(move);
        }
      }
    }
    return {
      forward: compress(this.vertexCount, tails, heads, steps),
      backward: compress(this.vertexCount, heads, tails, steps),
    };
  }
}

function compress(vertexCount: number, owners: number[], others: number[], steps: Step[]): Edges {
  const first = new Int32Array(vertexCount + 1);
  for (const owner of owners) first[owner + 1]++;
  for (let vertex = 0; vertex < vertexCount; vertex++) first[vertex + 1] += first[vertex];
  const free = first.slice();
  const edges = {
    first,
    other: new Int32Array(owners.length),
    step: new Int32Array(owners.length),
  };
  owners.forEach((owner, index) => {
    edges.other[free[owner]] = others[index];
    edges.step[free[owner]++] = steps[index];
  });
  return edges;
}
