import type { Ground } from '@/lib/automata/inclusion';
import type { Network } from '@/lib/compiler/network';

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
