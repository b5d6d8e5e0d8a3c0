import type { Drawing } from '@/lib/topology/edit/drawing';
import type { TopologyNode } from '@/lib/topology/model';
import { autoLayout } from '@/components/map/auto-layout';
import { forceLayout } from '@/components/map/force-layout';
import { boundsOf, distance, type Point } from '@/components/map/geometry';
import { layeredLayout } from '@/components/map/layered-layout';
import { edgesOf, placeNodes } from '@/components/map/layout';

export const LAYOUTS = ['force', 'layered', 'geographic'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** Files use any unit. Links of these lengths suit the size at which nodes are drawn. */
const [SHORTEST_TYPICAL, LONGEST_TYPICAL] = [30, 3000];

/** The map is tight. Here a link needs room for its capacity and its ports, and to be clicked. */
const SPREAD = 1.6;

export const placeOf = ({ x = 0, y = 0 }: TopologyNode): Point => ({ x, y });

/** The middle of the drawing stays where it is, so that undo does not take it out of view. */
function at(drawing: Drawing, places: Point[], spread = SPREAD): Drawing {
  const [from, to] = [places, drawing.nodes.map(placeOf)].map((each) => boundsOf(each).middle);
  const nodes = drawing.nodes.map((node, index) => ({
    ...node,
    x: Math.round(to.x + (places[index].x - from.x) * spread),
    y: Math.round(to.y + (places[index].y - from.y) * spread),
  }));
  return { ...drawing, nodes };
}

export function hasPlaces({ nodes }: Drawing): boolean {
  return nodes.every(({ x, y }) => x !== undefined && y !== undefined);
}

function hasUsablePlaces(drawing: Drawing): boolean {
  const { nodes } = drawing;
  if (!hasPlaces(drawing)) return false;
  const lengths = edgesOf(drawing)
    .map(([a, b]) => distance(placeOf(nodes[a]), placeOf(nodes[b])))
    .sort((p, q) => p - q);
  const median = lengths.at(lengths.length >> 1) ?? SHORTEST_TYPICAL;
  return median >= SHORTEST_TYPICAL && median <= LONGEST_TYPICAL;
}

/** The drawing with an x and a y on each node: its own, or else where the map shows it. */
export function placed(drawing: Drawing): Drawing {
  return hasUsablePlaces(drawing) ? drawing : at(drawing, autoLayout(drawing));
}

function isOnEarth({ latitude, longitude }: TopologyNode): boolean {
  return latitude !== undefined && longitude !== undefined;
}

export function canArrange(drawing: Drawing, layout: Layout): boolean {
  const { nodes } = drawing;
  if (layout !== 'geographic') return nodes.length > 1;
  // The map takes its scale from the links whose ends are both known.
  return edgesOf(drawing).some(([a, b]) => isOnEarth(nodes[a]) && isOnEarth(nodes[b]));
}

export function arranged(drawing: Drawing, layout: Layout): Drawing {
  if (layout === 'layered') return at(drawing, layeredLayout(drawing), 1);
  const nodes = drawing.nodes.map(({ name, kind, latitude, longitude }) =>
    layout === 'geographic' ? { name, kind, latitude, longitude } : { name, kind },
  );
  return at(drawing, placeNodes({ ...drawing, nodes }, forceLayout));
}

/** Takes the places of `other`, which may be of the drawing as it was some edits ago. */
export function withPlacesOf(drawing: Drawing, other: Drawing): Drawing {
  const places = new Map(other.nodes.map((node) => [node.name, placeOf(node)]));
  return {
    ...drawing,
    nodes: drawing.nodes.map((node) => ({ ...node, ...places.get(node.name) })),
  };
}
