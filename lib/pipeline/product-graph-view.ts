import { DEAD } from '@/lib/automata/automaton';
import { groupBy } from '@/lib/common/maps';
import { listOf } from '@/lib/common/words';
import type { GuaranteedPath, Step } from '@/lib/compiler/plan';
import type { Router } from '@/lib/compiler/router';
import type { ProductGraphView } from './views';

/** About what a page can draw legibly. A longer path is still shown whole. */
const MOST_VERTICES = 120;

interface Edge {
  from: number;
  to: number;
  step: Step;
}

/** The product graph of one pair, with its two hosts joined in and only what lies between them. */
class PairGraph {
  readonly source: number;
  readonly leaving = new Map<number, Edge[]>();
  readonly useful = new Set<number>();

  constructor(
    readonly router: Router,
    src: number,
    private readonly dst: number,
  ) {
    this.source = router.graph.vertex(src, router.read(0, src));
    this.leaving.set(this.source, []);
    for (const vertex of this.leaving.keys()) {
      const edges = this.edgesFrom(vertex);
      this.leaving.set(vertex, edges);
      for (const { to } of edges) if (!this.leaving.has(to)) this.leaving.set(to, []);
      if (this.isSink(vertex)) this.useful.add(vertex);
    }
    const entering = groupBy([...this.leaving.values()].flat(), ({ to }) => to);
    for (const vertex of this.useful)
      for (const { from } of entering.get(vertex) ?? []) this.useful.add(from);
  }

  isSink(vertex: number): boolean {
    const { graph } = this.router;
    return graph.nodeOf(vertex) === this.dst && graph.automaton.accepting[graph.stateOf(vertex)];
  }

  private edgesFrom(from: number): Edge[] {
    const { router, dst } = this;
    const { graph } = router;
    const { network } = graph;
    const node = graph.nodeOf(from);
    if (node === dst && !graph.canCarry(dst)) return [];
    const arcs = network.arcsFrom[node].filter(
      (arc) => graph.canCarry(network.head[arc]) || network.head[arc] === dst,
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

/** The path's vertices, then others by their distance from it. */
function around(pair: PairGraph, chosen: Edge[]): number[] {
  const kept = new Set([pair.source, ...chosen.map(({ to }) => to)]);
  for (const vertex of kept) {
    for (const { to } of pair.leaving.get(vertex)!)
      if (kept.size < MOST_VERTICES && pair.useful.has(to)) kept.add(to);
  }
  return [...kept];
}

function labelOf(edges: Edge[], { graph }: Router, isLoop: boolean): string {
  const { network, automaton } = graph;
  const named = new Set(automaton.classes.flat());
  const entered = new Set(
    edges.filter(({ step }) => step >= 0).map(({ step }) => network.head[step]),
  );
  const functions = new Set(
    edges.filter(({ step }) => step < 0).map(({ step }) => automaton.functions[-1 - step]),
  );
  const isAny = [...entered].some((node) => !named.has(node)) || (isLoop && entered.size > 1);
  return listOf(
    [...functions, ...(isAny ? ['.'] : [...entered].map((node) => network.name(node)))],
    4,
    'or',
  );
}

export function viewProductGraph(router: Router, route: GuaranteedPath): ProductGraphView {
  const { graph } = router;
  const { network, automaton } = graph;
  const src = network.hosts[route.src];
  const pair = new PairGraph(router, src, network.hosts[route.dst]);
  const chosen: Edge[] = [];
  for (const step of route.steps)
    chosen.push(
      pair.leaving.get(chosen.at(-1)?.to ?? pair.source)!.find((edge) => edge.step === step)!,
    );

  // Row 0 is the start, before any location is read. If the automaton returns there, that is a row too.
  const useful = [...pair.leaving.keys()].filter((vertex) => pair.useful.has(vertex));
  const states = [...new Set(useful.map((vertex) => graph.stateOf(vertex)))].sort((a, b) => a - b);
  const rowOf = (vertex: number): number => 1 + states.indexOf(graph.stateOf(vertex));
  const allEdges = useful
    .flatMap((vertex) => pair.leaving.get(vertex)!)
    .filter(({ to }) => pair.useful.has(to));
  const transitions = [
    ...groupBy(allEdges, ({ from, to }) => `${rowOf(from)} ${rowOf(to)}`).values(),
  ].map((edges) => {
    const [from, to] = [rowOf(edges[0].from), rowOf(edges[0].to)];
    return { from, to, label: labelOf(edges, router, from === to) };
  });

  const vertices = around(pair, chosen);
  const places = new Map(vertices.map((vertex, place) => [vertex, place]));
  const edges = allEdges.filter(({ from, to }) => places.has(from) && places.has(to));
  const firstLabel = router.constraint.automaton.classes.flat().includes(src)
    ? network.name(src)
    : '.';
  return {
    states: [false, ...states.map((state) => automaton.accepting[state])].map((accepting, row) => ({
      name: `q${row}`,
      accepting,
    })),
    transitions: [{ from: 0, to: rowOf(pair.source), label: firstLabel }, ...transitions],
    vertices: vertices.map((vertex) => ({
      location: network.name(graph.nodeOf(vertex)),
      state: rowOf(vertex),
      isSource: vertex === pair.source,
      isSink: pair.isSink(vertex),
    })),
    edges: edges.map(({ from, to, step }) => ({
      from: places.get(from)!,
      to: places.get(to)!,
      ...(step >= 0 ? { link: step >> 1 } : { function: automaton.functions[-1 - step] }),
    })),
    chosen: chosen.map((edge) => edges.indexOf(edge)),
    omittedVertices: useful.length - vertices.length,
  };
}
