import type { Topology } from '@/lib/topology/model';
import { boundsOf, type Point } from './geometry';
import { labelSides, labelWidth, type Side } from './label-sides';
import { edgesOf } from './layout';

/** A topology that has been laid out. Nodes and links are in the topology's order. */
export interface Scene {
  topology: Topology;
  places: Point[];
  sides: Side[];
  edges: [number, number][];
  /** How many steps each link bows to the right, going from a to b, to clear its parallels. */
  bows: number[];
  indexOf: Map<string, number>;
}

/** A place p is at `p * zoom + pan` on the screen. */
export interface View {
  zoom: number;
  pan: Point;
}

/** With more links than this, their capacities would hide the map. */
export const MAX_LABELLED_LINKS = 16;
export const MIN_ZOOM = 0.005;
const MAX_FITTED_ZOOM = 2;
/** The foot of the map is left to the legend. */
const MARGIN = { side: 24, top: 44, bottom: 62 };

export function bowsOf(edges: [number, number][]): number[] {
  const pairs = edges.map(([a, b]) => (a < b ? `${a} ${b}` : `${b} ${a}`));
  const counts = new Map<string, number>();
  const ranks = pairs.map((pair) => {
    const rank = counts.get(pair) ?? 0;
    counts.set(pair, rank + 1);
    return rank;
  });
  return edges.map(
    ([a, b], link) => (ranks[link] - (counts.get(pairs[link])! - 1) / 2) * (a < b ? 1 : -1),
  );
}

export function sceneOf(topology: Topology, places: Point[]): Scene {
  const edges = edgesOf(topology);
  const indexOf = new Map(topology.nodes.map(({ name }, node) => [name, node]));
  return {
    topology,
    places,
    sides: labelSides(topology, places),
    edges,
    bows: bowsOf(edges),
    indexOf,
  };
}

/** The closest view that holds every node, and its name if names are shown at that zoom. */
export function fittedView(scene: Scene, width: number, height: number): View {
  const { topology, places, sides } = scene;
  if (places.length === 0) return { zoom: 1, pan: { x: 0, y: 0 } };
  const room = { x: width - 2 * MARGIN.side, y: height - MARGIN.top - MARGIN.bottom };
  const whole = boundsOf(places);
  const closest = Math.min(
    MAX_FITTED_ZOOM,
    room.x / (whole.width || 1),
    room.y / (whole.height || 1),
  );
  const withNames = (zoom: number): Point[] =>
    places.flatMap(({ x, y }, node) => {
      const name = showsNames(scene, zoom) ? labelWidth(topology.nodes[node].name) : 0;
      const middle = { left: -16 - name / 2, right: 16 + name / 2, above: 0, below: 0 }[
        sides[node]
      ];
      return [0, middle - name / 2, middle + name / 2].map((dx) => ({
        x: x * zoom + dx,
        y: y * zoom,
      }));
    });
  // Names keep their size, so the zoom that leaves room for them is found by trial.
  let zoom = Math.max(MIN_ZOOM, closest);
  while (zoom > Math.max(MIN_ZOOM, closest / 2) && boundsOf(withNames(zoom)).width > room.x)
    zoom *= 0.97;
  const { middle } = boundsOf(withNames(zoom));
  return { zoom, pan: { x: width / 2 - middle.x, y: MARGIN.top + room.y / 2 - middle.y } };
}

/** From afar, a large map names only the nodes that are marked. */
export function showsNames({ places }: Scene, zoom: number): boolean {
  return places.length <= 120 || zoom >= 0.3;
}
