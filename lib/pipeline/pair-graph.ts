import { DEAD } from '@/lib/automata/automaton';
import { groupBy } from '@/lib/common/maps';
import type { Step } from '@/lib/compiler/plan';
import type { Router } from '@/lib/compiler/router';

export interface Edge {
  from: number;
  to: number;
  step: Step;
}

/** How far a vertex is from one end, and its neighbour on a shortest way there. */
interface Reach {
  distance: number;
  via?: number;
}

function follow(reach: Map<number, Reach>, vertex: number): number[] {
  const way = [vertex];
  for (let at = reach.get(vertex)!.via; at !== undefined; at = reach.get(at)!.via) way.push(at);
  return way;
}

/** The product graph of one pair, with its two hosts joined in. */
export class PairGraph {
  readonly source: number;
  readonly leaving = new Map<number, Edge[]>();
  private readonly fromSource = new Map<number, Reach>();
  private readonly toSink = new Map<number, Reach>();

  constructor(
    readonly router: Router,
    src: number,
    private readonly dst: number,
  ) {
    this.source = router.graph.vertex(src, router.read(0, src));
    this.fromSource.set(this.source, { distance: 0 });
    for (const [via, { distance }] of this.fromSource) {
      const edges = this.edgesFrom(via);
      this.leaving.set(via, edges);
      for (const { to } of edges)
        if (!this.fromSource.has(to)) this.fromSource.set(to, { distance: distance + 1, via });
      if (this.isSink(via)) this.toSink.set(via, { distance: 0 });
    }
    const entering = groupBy([...this.leaving.values()].flat(), ({ to }) => to);
    for (const [via, { distance }] of this.toSink) {
      for (const { from } of entering.get(via) ?? [])
        if (!this.toSink.has(from)) this.toSink.set(from, { distance: distance + 1, via });
    }
  }

  /** The vertices on some way from the source to a sink, nearest the source first. */
  useful(): number[] {
    return [...this.leaving.keys()].filter((vertex) => this.toSink.has(vertex));
  }

  isSink(vertex: number): boolean {
    const { graph } = this.router;
    return graph.nodeOf(vertex) === this.dst && graph.automaton.accepting[graph.stateOf(vertex)];
  }

  /** The length of `wayThrough`. */
  lengthThrough(vertex: number): number {
    return this.fromSource.get(vertex)!.distance + this.toSink.get(vertex)!.distance;
  }

  /** The vertices of a shortest way from the source to a sink that passes a useful vertex. */
  wayThrough(vertex: number): number[] {
    return [...follow(this.fromSource, vertex).reverse(), ...follow(this.toSink, vertex).slice(1)];
  }

  private edgesFrom(from: number): Edge[] {
    const { router, dst } = this;
    const { graph } = router;
    const { network } = graph;
    const node = graph.nodeOf(from);
    if (node === dst && !graph.canCarry(dst)) return [];
    const arcs = network.arcsFrom[node].filter(
      (arc) =>
        network.isUp(arc) && (graph.canCarry(network.head[arc]) || network.head[arc] === dst),
    );
    const moves = arcs.map((step) => ({
      from,
      step,
      to: graph.vertex(network.head[step], router.read(graph.stateOf(from), network.head[step])),
    }));
    const applications = graph
      .functionsAt(node)
      .map((step) => ({ from, step, to: graph.follow(from, step) }));
    return [...applications, ...moves].filter(({ to }) => to !== DEAD && to !== from);
  }
}
