import { clamp } from '@/lib/common/clamp';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { best, distance, distanceToSegment, polar, type Point } from './geometry';

/** Lays out a graph that has no coordinates at all. Edges index its nodes. */
export type Arrange = (nodeCount: number, edges: [number, number][]) => Point[];

/** The typical length of a link on the map, and the least room between two nodes. */
export const LINK_LENGTH = 120;
const CLEARANCE = 40;
const GOLDEN_ANGLE = 2.39996;
const LEAF_LENGTH = 0.5 * LINK_LENGTH;
/** Nodes and links together, up to which each is compared with all others to keep the map tidy. */
export const MAX_TIDIED_SIZE = 400;

type Places = (Point | undefined)[];

/** The ends of each link, as indexes into the nodes. */
export function edgesOf({ nodes, links }: Topology): [number, number][] {
  const indexOf = new Map(nodes.map((node, index) => [node.name, index]));
  return links.map(({ a, b }) => [indexOf.get(a)!, indexOf.get(b)!]);
}

/** One system of coordinates for the whole map: the one that more nodes use. */
function givenPlaces(nodes: TopologyNode[]): Places {
  const drawn = nodes.map(({ x, y }) =>
    x === undefined || y === undefined ? undefined : { x, y },
  );
  const mercator = nodes.map(({ latitude, longitude }) => {
    if (latitude === undefined || longitude === undefined) return undefined;
    const radians = (clamp(latitude, -85, 85) * Math.PI) / 180;
    return { x: (longitude * Math.PI) / 180, y: -Math.asinh(Math.tan(radians)) };
  });
  return drawn.filter(Boolean).length >= mercator.filter(Boolean).length ? drawn : mercator;
}

/** Scales the places so that the median link has LINK_LENGTH. Gives up when no link has a length. */
function normalize(places: Places, edges: [number, number][]): Places | undefined {
  const lengths = edges
    .map(([a, b]) => (places[a] && places[b] ? distance(places[a], places[b]) : 0))
    .filter((length) => length > 0)
    .sort((p, q) => p - q);
  if (lengths.length === 0) return undefined;
  const scale = LINK_LENGTH / lengths[lengths.length >> 1];
  return places.map((place) => place && { x: place.x * scale, y: place.y * scale });
}

/** Whether the topology's own coordinates give the map its shape. */
export function hasCoordinates(topology: Topology): boolean {
  return normalize(givenPlaces(topology.nodes), edgesOf(topology)) !== undefined;
}

/** Hands out spots that keep clear of one another. */
class Floor {
  private readonly cells = new Map<string, Point[]>();

  /** The first free spot on a spiral around the one that is wanted. */
  take(wanted: Point): Point {
    let spot = wanted;
    for (let step = 1; !this.isFree(spot); step++) {
      spot = polar(wanted, step * GOLDEN_ANGLE, (CLEARANCE / 2) * Math.sqrt(step));
    }
    const key = Floor.cell(spot, 0, 0);
    this.cells.set(key, [...(this.cells.get(key) ?? []), spot]);
    return spot;
  }

  private isFree(spot: Point): boolean {
    return [-1, 0, 1].every((dx) =>
      [-1, 0, 1].every((dy) =>
        (this.cells.get(Floor.cell(spot, dx, dy)) ?? []).every(
          (other) => distance(spot, other) >= CLEARANCE,
        ),
      ),
    );
  }

  private static cell({ x, y }: Point, dx: number, dy: number): string {
    return `${Math.floor(x / CLEARANCE) + dx} ${Math.floor(y / CLEARANCE) + dy}`;
  }
}

/** Spreads `count` places around a node, in the widest angle that its other links leave open. */
function fanOut(centre: Point, neighbours: Point[], count: number): Point[] {
  const angles = neighbours.map(({ x, y }) => Math.atan2(y - centre.y, x - centre.x));
  // The node's label is below it.
  angles.push(Math.PI / 2);
  angles.sort((p, q) => p - q);
  const gaps = angles.map((angle, i) => (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle);
  const widest = gaps.indexOf(Math.max(...gaps));
  const step = gaps[widest] / (count + 1);
  const radius = Math.min(Math.max(LEAF_LENGTH, CLEARANCE / step), 2 * LINK_LENGTH);
  return Array.from({ length: count }, (_, i) =>
    polar(centre, angles[widest] + step * (i + 1), radius),
  );
}

/** The place beside a node that is farthest from the nodes and links that are drawn so far. */
function roomiestBeside(centre: Point, places: Places, edges: [number, number][]): Point {
  const around = Array.from({ length: 24 }, (_, step) =>
    polar(centre, ((step - 6) * Math.PI) / 12, LEAF_LENGTH),
  );
  return best(around, (spot) =>
    Math.min(
      ...places.map((place) => (place ? distance(spot, place) : Infinity)),
      ...edges.map(([a, b]) =>
        places[a] && places[b] ? distanceToSegment(spot, places[a], places[b]) : Infinity,
      ),
    ),
  );
}

/** Gives each node with no place one by its neighbours, outward from the nodes that have one. */
function fillIn(known: Places, edges: [number, number][], neighbours: number[][]): Point[] {
  const floor = new Floor();
  const places = known.map((place) => place && floor.take(place));
  const placedAround = (node: number): Point[] => neighbours[node].flatMap((n) => places[n] ?? []);
  const bottom = places.reduce((y, place) => Math.max(y, place?.y ?? y), -Infinity);
  const first = places.find(Boolean);
  const islands = first ? { x: first.x, y: bottom + LINK_LENGTH } : { x: 0, y: 0 };

  function spread(queue: number[]): void {
    for (const node of queue) {
      const open = neighbours[node].filter((other) => !places[other]);
      const between = open.filter((other) => placedAround(other).length > 1);
      for (const other of between) {
        const around = placedAround(other);
        const mean = (axis: 'x' | 'y'): number =>
          around.reduce((sum, place) => sum + place[axis], 0) / around.length;
        places[other] = floor.take({ x: mean('x'), y: mean('y') });
      }
      const outer = open.filter((other) => !places[other]);
      const spots =
        outer.length === 1 && places.length + edges.length <= MAX_TIDIED_SIZE
          ? [roomiestBeside(places[node]!, places, edges)]
          : fanOut(places[node]!, placedAround(node), outer.length);
      spots.forEach((place, i) => {
        places[outer[i]] = floor.take(place);
      });
      queue.push(...open);
    }
  }

  spread([...places.keys()].filter((node) => places[node]));
  for (const node of places.keys()) {
    if (places[node]) continue;
    places[node] = floor.take(islands);
    spread([node]);
  }
  return places as Point[];
}

/** Where each node is drawn. The same topology always gets the same places. */
export function placeNodes(topology: Topology, arrange?: Arrange): Point[] {
  const { nodes } = topology;
  const edges = edgesOf(topology);
  const adjacent = nodes.map(() => new Set<number>());
  for (const [a, b] of edges) {
    adjacent[a].add(b);
    adjacent[b].add(a);
  }
  const neighbours = adjacent.map((set) => [...set]);

  // Hosts are left out of the arrangement, which is then quicker and shows the switches' shape.
  function arranged(): Places | undefined {
    const core = [...nodes.keys()].filter(
      (node) => nodes[node].kind === 'switch' || neighbours[node].length > 1,
    );
    const rank = new Map(core.map((node, index) => [node, index]));
    const coreEdges = edges
      .filter(([a, b]) => rank.has(a) && rank.has(b))
      .map(([a, b]): [number, number] => [rank.get(a)!, rank.get(b)!]);
    if (!arrange || coreEdges.length === 0) return undefined;
    const points = arrange(core.length, coreEdges);
    return normalize(
      nodes.map((_, node) => points[rank.get(node) ?? -1]),
      edges,
    );
  }

  const known = normalize(givenPlaces(nodes), edges) ?? arranged() ?? nodes.map(() => undefined);
  return fillIn(known, edges, neighbours);
}
