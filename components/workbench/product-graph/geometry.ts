import type { ProductGraphView } from '@/lib/pipeline/views';
import type { Point } from '@/components/map/geometry';
import { clamp } from '@/lib/common/clamp';

/** About that of a letter of the smallest type. */
export const LETTER_WIDTH = 6.2;

export interface Curve {
  path: string;
  middle: Point;
  tip: Point;
  /** Its direction at the tip, in degrees. */
  angle: number;
}

/** From the rim of one circle to the rim of another, bowed to its left by `bow` pixels. */
export function curveBetween(from: Point, to: Point, bow: number, radius: number): Curve {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const offset = (by: number): Point => ({
    x: (from.x + to.x) / 2 + (by * (to.y - from.y)) / length,
    y: (from.y + to.y) / 2 - (by * (to.x - from.x)) / length,
  });
  const control = offset(2 * bow);
  const rim = ({ x, y }: Point): Point => {
    const share = radius / (Math.hypot(control.x - x, control.y - y) || 1);
    return { x: x + share * (control.x - x), y: y + share * (control.y - y) };
  };
  const [start, tip] = [rim(from), rim(to)];
  return {
    path: `M${start.x} ${start.y}Q${control.x} ${control.y} ${tip.x} ${tip.y}`,
    middle: offset(bow),
    tip,
    angle: (Math.atan2(to.y - control.y, to.x - control.x) * 180) / Math.PI,
  };
}

/** The automaton and the product have the same rows, one for each state. */
export interface Rows {
  /** Of both pictures. */
  height: number;
  /** Where the headings end. */
  top: number;
  rowHeight: number;
  y(state: number): number;
}

const HEADING = 34;
/** The start has no vertices, so its row is low. */
const START_ROW = 26;
const BOTTOM = 6;

/** They outgrow the room sooner than become too small to read. */
export function rowsOf(states: number, room: number): Rows {
  const rowHeight = clamp((room - HEADING - START_ROW - BOTTOM) / (states - 1), 42, 150);
  const first = HEADING + START_ROW;
  return {
    height: Math.floor(first + rowHeight * (states - 1) + BOTTOM),
    top: HEADING,
    rowHeight,
    y: (state) => (state === 0 ? HEADING + START_ROW / 2 - 2 : first + rowHeight * (state - 0.5)),
  };
}

/** The vertices of the chosen path, in order. */
export function chosenVertices({ chosen, edges }: ProductGraphView): number[] {
  return chosen.flatMap((edge, step) =>
    step === 0 ? [edges[edge].from, edges[edge].to] : edges[edge].to,
  );
}

export function shorten(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}
