import { alphabetOf, classesByLocation, type Alphabet } from '@/lib/automata/automaton';
import type { Ground } from '@/lib/automata/inclusion';
import type { Network } from '@/lib/compiler/network';

/** Locations that no expression names. Two are enough to move among them. */
export const UNNAMED = [-1, -2];

/** Every path at all, as far as these alphabets can tell paths apart. */
export function anyGround(alphabets: Alphabet[]): Ground {
  const { classes, functions } = alphabetOf(
    alphabets.flatMap((alphabet) => alphabet.classes),
    alphabets.flatMap((alphabet) => alphabet.functions),
  );
  const named = classesByLocation({ classes, functions });
  const locations = [
    ...UNNAMED.filter((location) => !named.has(location)),
    ...classes.flatMap((members) => members.slice(0, 2)),
  ];
  // A path ends at another host than it starts at, so each location has a second place for starting.
  const places = [...locations.keys()];
  const count = places.length;
  let another = 'another';
  while (functions.includes(another)) another += '_';
  const applied = [...functions, another];
  return {
    starts: places.map((place) => count + place),
    isComplete: true,
    locationOf: (place) => locations[place % count],
    next: (place) => places.filter((other) => other !== place % count),
    functionsAt: () => applied,
    mayEnd: (place) => place < count,
  };
}

/** The walks of a network from one host to others. Only `carriers` may be passed, of the hosts. */
export function networkGround(
  network: Network,
  src: number,
  dsts: readonly number[],
  carriers: { inner: ReadonlySet<number>; outer: ReadonlySet<number> },
): Ground {
  const start = network.nodeCount;
  const ends = new Set(dsts);
  const nodeOf = (place: number): number => (place === start ? src : place);
  const carries = (side: ReadonlySet<number>, node: number): boolean =>
    !network.isHost(node) || side.has(node);
  return {
    starts: [start],
    locationOf: nodeOf,
    next: (place) =>
      place === start || carries(carriers.inner, place)
        ? network.arcsFrom[nodeOf(place)]
            .map((arc) => network.head[arc])
            .filter((node) => ends.has(node) || carries(carriers.inner, node))
        : [],
    functionsAt: (place) =>
      (carries(carriers.inner, nodeOf(place)) && network.topology.nodes[nodeOf(place)].functions) ||
      [],
    mayEnd: (place) => ends.has(place),
    bars: (place, applies) =>
      (applies || place !== start) && !carries(carriers.outer, nodeOf(place)),
  };
}
