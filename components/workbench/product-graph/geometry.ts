import type { ProductGraphView } from '@/lib/pipeline/views';
import type { Point } from '@/components/map/geometry';

export interface Curve {
  path: string;
  middle: Point;
}

/** From the rim of one circle to the rim of another, bowed to its left by `bow` pixels. */
export function curveBetween(from: Point, to: Point, bow: number, radius: number): Curve {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const offset = (by: number): Point => ({
    x: (from.x + to.x) / 2 + (by * (to.y - from.y)) / length,
    y: (from.y + to.y) / 2 - (by * (to.x - from.x)) / length,
  });
  const control = offset(2 * bow);
  const rim = (centre: Point): string => {
    const share = radius / (Math.hypot(control.x - centre.x, control.y - centre.y) || 1);
    return `${centre.x + share * (control.x - centre.x)} ${centre.y + share * (control.y - centre.y)}`;
  };
  return { path: `M${rim(from)}Q${control.x} ${control.y} ${rim(to)}`, middle: offset(bow) };
}

/** The vertices of the chosen path, in order. */
export function chosenVertices({ chosen, edges }: ProductGraphView): number[] {
  return chosen.flatMap((edge, step) =>
    step === 0 ? [edges[edge].from, edges[edge].to] : edges[edge].to,
  );
}

/** Locations as the chosen path meets them, and then the others. */
export function columnsOf(graph: ProductGraphView): string[] {
  const onPath = chosenVertices(graph).map((vertex) => graph.vertices[vertex]);
  return [...new Set([...onPath, ...graph.vertices].map(({ location }) => location))];
}

export function shorten(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}
