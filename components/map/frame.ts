import { distance, distanceToSegment, type Point } from './geometry';
import type { Hop, Picked } from './marks';
import type { Scene, View } from './scene';

const RADIUS = { switch: 10, host: 8, middlebox: 13 };
const PARALLEL_STEP = 34;
/** How far from a part the pointer may be, in pixels. */
const REACH = 7;
const CURVE_PIECES = 8;

/** A link on the screen, in one direction: a quadratic curve, which is most often straight. */
export class Wire {
  readonly length: number;
  readonly control: Point;

  constructor(
    readonly from: Point,
    readonly to: Point,
    /** Twice the distance of its middle to the right of the straight line. */
    readonly bow: number,
  ) {
    this.length = distance(from, to) || 1;
    const [dx, dy] = [(to.x - from.x) / this.length, (to.y - from.y) / this.length];
    this.control = { x: (from.x + to.x) / 2 - bow * dy, y: (from.y + to.y) / 2 + bow * dx };
  }

  /** The point that is this share of the way along. */
  at(share: number): Point {
    const [p, c, q] = [(1 - share) ** 2, 2 * share * (1 - share), share ** 2];
    const { from, control, to } = this;
    return { x: p * from.x + c * control.x + q * to.x, y: p * from.y + c * control.y + q * to.y };
  }

  angleAt(share: number): number {
    const [before, after] = [this.at(share - 0.01), this.at(share + 0.01)];
    return Math.atan2(after.y - before.y, after.x - before.x);
  }

  reversed(): Wire {
    return new Wire(this.to, this.from, -this.bow);
  }

  distanceTo(point: Point): number {
    const pieces = this.bow === 0 ? 1 : CURVE_PIECES;
    let least = Infinity;
    for (let piece = 0; piece < pieces; piece++) {
      const ends = [this.at(piece / pieces), this.at((piece + 1) / pieces)] as const;
      least = Math.min(least, distanceToSegment(point, ...ends));
    }
    return least;
  }
}

/** Where a scene's parts are on the screen, in one view. */
export class Frame {
  readonly points: Point[];
  /** Each from its end a to its end b. */
  readonly wires: Wire[];
  /** Shapes shrink more slowly than the map, and never grow past their full size. */
  readonly scale: number;

  constructor(
    readonly scene: Scene,
    readonly view: View,
    readonly width: number,
    readonly height: number,
  ) {
    const { zoom, pan } = view;
    this.scale = Math.min(1, 0.9 * Math.sqrt(zoom));
    this.points = scene.places.map(({ x, y }) => ({ x: x * zoom + pan.x, y: y * zoom + pan.y }));
    const step = PARALLEL_STEP * Math.min(zoom, 2);
    this.wires = scene.edges.map(
      ([a, b], link) => new Wire(this.points[a], this.points[b], scene.bows[link] * step),
    );
  }

  radius(node: number): number {
    return RADIUS[this.scene.topology.nodes[node].kind] * this.scale;
  }

  /** Marks may outlive the topology that they were made for, so a hop may have no wire. */
  wireOf({ link, from }: Hop): Wire | undefined {
    const isForward = this.scene.topology.links[link]?.a === from;
    return isForward ? this.wires[link] : this.wires[link]?.reversed();
  }

  /** Whether the box around two points comes within `margin` of the screen. */
  shows(p: Point, q = p, margin = 40): boolean {
    return (
      Math.max(p.x, q.x) >= -margin &&
      Math.min(p.x, q.x) <= this.width + margin &&
      Math.max(p.y, q.y) >= -margin &&
      Math.min(p.y, q.y) <= this.height + margin
    );
  }

  /** The node under a point of the screen, or else the link. */
  partAt(point: Point): Picked {
    const node = nearest(
      this.points,
      REACH / 2,
      (at, index) => distance(point, at) - this.radius(index),
    );
    if (node !== undefined) return { node: this.scene.topology.nodes[node].name };
    const link = nearest(this.wires, REACH, (wire) => wire.distanceTo(point));
    return link === undefined ? {} : { link };
  }
}

function nearest<T>(
  parts: T[],
  reach: number,
  distanceOf: (part: T, index: number) => number,
): number | undefined {
  let found: number | undefined;
  parts.forEach((part, index) => {
    const away = distanceOf(part, index);
    if (away < reach) [found, reach] = [index, away];
  });
  return found;
}
