import { listOf } from '@/lib/common/words';
import type { ProductGraphView } from '@/lib/pipeline/views';
import type { Spotlight } from '@/components/map/marks';

/** What the pointer or the keyboard is on. `index` is into the graph's list of that kind. */
export interface Part {
  kind: 'locations' | 'links' | 'states' | 'transitions' | 'vertices' | 'edges';
  index: number;
}

/** For each kind, the indexes of those that go with a part. */
export type Marks = Record<Part['kind'], Set<number>>;

function indexesWhere<T>(items: T[], test: (item: T, index: number) => boolean): number[] {
  return [...items.keys()].filter((index) => test(items[index], index));
}

/** What these vertices and edges of the product are in the topology and in the automaton. */
function project(graph: ProductGraphView, vertices: number[], edges: number[]): Marks {
  const stateOf = (vertex: number): number => graph.vertices[vertex].state;
  const crossed = edges.map((edge) => graph.edges[edge]);
  const all = [...vertices, ...crossed.flatMap(({ from, to }) => [from, to])];
  const names = new Set(all.map((vertex) => graph.vertices[vertex].location));
  const links = new Set(crossed.map(({ link }) => link));
  const moves = new Set(crossed.map(({ from, to }) => `${stateOf(from)} ${stateOf(to)}`));
  return {
    vertices: new Set(all),
    edges: new Set(edges),
    locations: new Set(indexesWhere(graph.locations, ({ name }) => names.has(name))),
    links: new Set(indexesWhere(graph.links, ({ link }) => links.has(link))),
    states: new Set(all.map(stateOf)),
    transitions: new Set(
      indexesWhere(graph.transitions, ({ from, to }) => moves.has(`${from} ${to}`)),
    ),
  };
}

export function chosenMarks(graph: ProductGraphView): Marks {
  const marks = project(graph, [], graph.chosen);
  marks.states.add(0);
  marks.transitions.add(0);
  return marks;
}

/** The vertices and edges of the product that a part stands for. */
function lift(
  graph: ProductGraphView,
  { kind, index }: Part,
): [vertices: number[], edges: number[]] {
  const { vertices, edges } = graph;
  const source = indexesWhere(vertices, ({ isSource }) => isSource);
  switch (kind) {
    case 'vertices':
      return [[index], []];
    case 'edges':
      return [[], [index]];
    case 'locations':
      return [
        indexesWhere(vertices, ({ location }) => location === graph.locations[index].name),
        [],
      ];
    case 'links':
      return [[], indexesWhere(edges, ({ link }) => link === graph.links[index].link)];
    case 'states':
      return [indexesWhere(vertices, ({ state }) => state === index), []];
    case 'transitions': {
      const { from, to } = graph.transitions[index];
      const isOfIt = (edge: (typeof edges)[number]): boolean =>
        vertices[edge.from].state === from && vertices[edge.to].state === to;
      return from === 0 ? [source, []] : [[], indexesWhere(edges, isOfIt)];
    }
  }
}

export function marksOf(graph: ProductGraphView, part: Part): Marks {
  const marks = project(graph, ...lift(graph, part));
  marks[part.kind].add(part.index);
  return marks;
}

export function spotlightOf(graph: ProductGraphView, marks: Marks): Spotlight {
  const hops = new Map(
    [...marks.edges].flatMap((edge) => {
      const { link, from: vertex } = graph.edges[edge];
      const from = graph.vertices[vertex].location;
      return link === undefined ? [] : [[`${link} ${from}`, { link, from }]];
    }),
  );
  return {
    nodes: [...marks.locations].map((index) => graph.locations[index].name),
    hops: hops.size > 0 ? [...hops.values()] : undefined,
  };
}

export function nameOfVertex({ vertices, states }: ProductGraphView, vertex: number): string {
  return `${vertices[vertex].location} in ${states[vertices[vertex].state].name}`;
}

export function describePart(graph: ProductGraphView, { kind, index }: Part, marks: Marks): string {
  const names = (of: 'states' | 'locations'): string =>
    listOf(
      [...marks[of]].sort((a, b) => a - b).map((each) => graph[of][each].name),
      6,
    );
  const isPassed = marks.vertices.size > 0;
  const unused = graph.omittedVertices > 0 ? 'No path shown here' : 'No allowed path';
  const choice = (): string =>
    chosenMarks(graph)[kind].has(index) ? 'on the chosen path' : 'allowed, but not chosen';
  switch (kind) {
    case 'vertices':
      return `${nameOfVertex(graph, index)}: ${choice()}.`;
    case 'edges': {
      const { from, to, function: applied } = graph.edges[index];
      const ends = `${nameOfVertex(graph, from)} → ${nameOfVertex(graph, to)}`;
      return `${ends}${applied === undefined ? '' : `, applying ${applied}`}: ${choice()}.`;
    }
    case 'locations': {
      const { name } = graph.locations[index];
      return isPassed
        ? `A path can be at ${name} in ${names('states')}.`
        : `No allowed path passes ${name}.`;
    }
    case 'links': {
      const link = `the link between ${graph.links[index].a} and ${graph.links[index].b}`;
      return isPassed
        ? `A path can cross ${link} in ${names('states')}.`
        : `${unused} crosses ${link}.`;
    }
    case 'states': {
      const { name, accepting } = graph.states[index];
      if (index === 0) return `${name} is the start, before any location is read.`;
      return `In ${name}${accepting ? ', which accepts,' : ''} a path can be at ${names('locations')}.`;
    }
    case 'transitions': {
      const { from, to, label } = graph.transitions[index];
      return `${graph.states[from].name} → ${graph.states[to].name} on ${label}.`;
    }
  }
}
