import { ENTER, step as stepOf } from '@/lib/automata/automaton';
import { groupBy } from '@/lib/common/maps';
import { listOf } from '@/lib/common/words';
import type { GuaranteedPath } from '@/lib/compiler/plan';
import type { Router } from '@/lib/compiler/router';
import { PairGraph, type Edge } from './pair-graph';
import type { ProductGraphView } from './views';

/** About what a page can draw legibly. The chosen path is shown whole, however many it takes. */
const MOST_LOCATIONS = 12;
const MOST_STATES = 6;
/** A long path still gets this many locations around it. */
const LEAST_AROUND = 3;
const MOST_DETOURS_TRIED = 2000;

/** The locations and states of the path, and of as many of the shortest other ways as there is room for. */
function partAround(pair: PairGraph, useful: number[], path: number[]) {
  const { graph } = pair.router;
  const nodes = new Set(path.map((vertex) => graph.nodeOf(vertex)));
  const states = new Set(path.map((vertex) => graph.stateOf(vertex)));
  const mostNodes = Math.max(MOST_LOCATIONS, nodes.size + LEAST_AROUND);
  const mostStates = Math.max(MOST_STATES, states.size);
  const isShown = (vertex: number): boolean =>
    nodes.has(graph.nodeOf(vertex)) && states.has(graph.stateOf(vertex));
  const others = useful
    .filter((vertex) => !isShown(vertex))
    .sort((a, b) => pair.lengthThrough(a) - pair.lengthThrough(b));
  for (const vertex of others.slice(0, MOST_DETOURS_TRIED)) {
    const way = pair.wayThrough(vertex);
    const wayNodes = way.map((each) => graph.nodeOf(each));
    const wayStates = way.map((each) => graph.stateOf(each));
    if (new Set([...nodes, ...wayNodes]).size > mostNodes) continue;
    if (new Set([...states, ...wayStates]).size > mostStates) continue;
    for (const node of wayNodes) nodes.add(node);
    for (const state of wayStates) states.add(state);
  }
  const vertices = useful.filter(isShown);

  // Where there is room, a location that no allowed path passes shows what the expression rules out.
  const { network } = graph;
  const passed = new Set(useful.map((vertex) => graph.nodeOf(vertex)));
  for (const node of nodes) {
    for (const arc of network.arcsFrom[node]) {
      const next = network.head[arc];
      const isRuledOut = network.isUp(arc) && !network.isHost(next) && !passed.has(next);
      if (isRuledOut && nodes.size < mostNodes) nodes.add(next);
    }
  }
  return { nodes, states: [...states].sort((a, b) => a - b), vertices };
}

/** What takes the automaton from one state to another: functions, locations, or all locations but some. */
function labelOf({ graph, constraint: { automaton } }: Router, edges: Edge[]): string {
  const { network } = graph;
  const [from, to] = [edges[0].from, edges[0].to].map((vertex) => graph.stateOf(vertex));
  const functions = edges.flatMap(({ step }) => (step < 0 ? automaton.functions[-1 - step] : []));
  const enters = (locationClass: number): boolean =>
    stepOf(automaton, from, locationClass, ENTER) === to;
  const names = (isEntered: boolean): string[] =>
    automaton.classes.flatMap((members, index) =>
      enters(index) === isEntered ? members.map((node) => network.name(node)) : [],
    );
  const allBut = (barred: string[]): string =>
    barred.length === 0 ? 'any' : `not ${listOf(barred, 4, 'or')}`;
  const moves = edges.some(({ step }) => step >= 0);
  const locations = !moves ? [] : enters(0) ? [allBut(names(false))] : names(true);
  return listOf([...new Set(functions), ...locations], 4, 'or');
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

  const useful = pair.useful();
  const path = [pair.source, ...chosen.map(({ to }) => to)];
  const { nodes, states, vertices } = partAround(pair, useful, path);
  const places = new Map(vertices.map((vertex, place) => [vertex, place]));
  const edges = vertices.flatMap((vertex) =>
    pair.leaving.get(vertex)!.filter(({ to }) => places.has(to)),
  );

  // Row 0 is the start, before any location is read. If the automaton returns there, that is a row too.
  const rows = new Map(states.map((state, index) => [state, 1 + index]));
  const rowOf = (vertex: number): number => rows.get(graph.stateOf(vertex))!;
  const transitions = [
    ...groupBy(edges, ({ from, to }) => `${rowOf(from)} ${rowOf(to)}`).values(),
  ].map((alike) => ({
    from: rowOf(alike[0].from),
    to: rowOf(alike[0].to),
    label: labelOf(router, alike),
  }));
  const readsSource = router.constraint.automaton.classes.some((members) => members.includes(src));
  const arcs = [...nodes].flatMap((node) => network.arcsFrom[node]);

  return {
    locations: [...nodes].map((node) => ({
      name: network.name(node),
      kind: network.topology.nodes[node].kind,
    })),
    links: arcs
      .filter((arc) => arc % 2 === 0 && network.isUp(arc) && nodes.has(network.head[arc]))
      .map((arc) => ({
        link: arc >> 1,
        a: network.name(network.tail(arc)),
        b: network.name(network.head[arc]),
      })),
    states: [false, ...states.map((state) => automaton.accepting[state])].map((accepting, row) => ({
      name: `q${row}`,
      accepting,
    })),
    transitions: [
      { from: 0, to: rowOf(pair.source), label: readsSource ? network.name(src) : 'any' },
      ...transitions,
    ],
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
