import type { Topology } from '@/lib/topology/model';
import { best, distance, distanceToSegment, type Point } from './geometry';
import { edgesOf, MAX_TIDIED_SIZE } from './layout';

export type Side = 'below' | 'above' | 'right' | 'left';

export const SIDES: Side[] = ['below', 'above', 'right', 'left'];
const LETTER_WIDTH = 6.6;
export const MAX_LABEL_WIDTH = 130;
/** A label this far from everything else is clear, and farther is no better. */
const CLEAR = 9;

/** A guess, for when there is no canvas to measure with. */
export function labelWidth(name: string): number {
  return Math.min(name.length * LETTER_WIDTH, MAX_LABEL_WIDTH);
}

/** Points along the middle line of a label. */
function spine({ x, y }: Point, side: Side, width: number): Point[] {
  const left = { below: x - width / 2, above: x - width / 2, right: x + 22, left: x - 22 - width };
  const level = y + { below: 24, above: -24, right: 0, left: 0 }[side];
  return [0, 1, 2, 3, 4, 5, 6].map((step) => ({ x: left[side] + (width * step) / 6, y: level }));
}

/** For each node, the side where its name covers the least of the map. */
export function labelSides(topology: Topology, places: Point[]): Side[] {
  const { nodes, links } = topology;
  if (nodes.length + links.length > MAX_TIDIED_SIZE) return nodes.map(() => 'below');
  const edges = edgesOf(topology);
  const written: Point[] = [];
  return nodes.map(({ name, functions }, node) => {
    const width = labelWidth(name);
    const room = (point: Point): number =>
      Math.min(
        CLEAR,
        // Text over a line can still be read, so that costs less than text over a node or text.
        ...edges.map(([a, b]) => distanceToSegment(point, places[a], places[b])),
        ...places.map((place, other) =>
          other === node ? CLEAR : 2 * (distance(point, place) - 26),
        ),
        ...written.map((other) => 2 * (distance(point, other) - 12)),
      );
    // Functions are shown above the node that runs them.
    const sides = SIDES.filter((side) => side !== 'above' || !functions?.length);
    const side = best(sides, (each) =>
      spine(places[node], each, width).reduce((sum, point) => sum + room(point), 0),
    );
    written.push(...spine(places[node], side, width));
    return side;
  });
}
