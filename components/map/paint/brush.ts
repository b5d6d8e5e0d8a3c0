import { themeValue } from '@/components/ui/theme';
import type { Frame, Wire } from '../frame';
import type { Point } from '../geometry';

const COLORS = [
  ...['canvas', 'panel', 'line', 'wire', 'muted', 'ink', 'load', 'bad'],
  ...['accent', 'accent-ink', 'accent-line', 'accent-wash'],
] as const;

export type Color = (typeof COLORS)[number];
export type Colors = Record<Color, string>;

export function themeColors(): Colors {
  return Object.fromEntries(COLORS.map((name) => [name, themeValue(name)])) as Colors;
}

/** A canvas, with the strokes that the map is made of. Sizes are in pixels of the screen. */
export class Brush {
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly frame: Frame,
    readonly colors: Colors,
  ) {}

  wires(wires: (Wire | undefined)[], color: Color, width: number, dashes: number[] = []): void {
    const { context, frame } = this;
    context.strokeStyle = this.colors[color];
    context.lineWidth = width;
    context.setLineDash(dashes);
    for (const wire of wires) {
      if (!wire || !frame.shows(wire.from, wire.to, 40 + Math.abs(wire.bow))) continue;
      const { from, control, to, bow } = wire;
      // One path of many crossing lines takes far longer to fill than the lines one by one.
      context.beginPath();
      context.moveTo(from.x, from.y);
      if (bow === 0) context.lineTo(to.x, to.y);
      else context.quadraticCurveTo(control.x, control.y, to.x, to.y);
      context.stroke();
    }
    context.setLineDash([]);
  }

  /** Runs `paint` with the origin at a point, and the x axis along an angle. */
  turned({ x, y }: Point, angle: number, paint: () => void): void {
    this.context.save();
    this.context.translate(x, y);
    this.context.rotate(angle);
    paint();
    this.context.restore();
  }

  /** Fills the polygon with these corners, given as x, y, x, y… */
  polygon(color: Color, corners: number[]): void {
    const { context } = this;
    context.fillStyle = this.colors[color];
    context.beginPath();
    for (let at = 0; at < corners.length; at += 2) context.lineTo(corners[at], corners[at + 1]);
    context.fill();
  }

  /** An arrowhead whose tip is `gap` short of the wire's end. */
  arrow(wire: Wire | undefined, color: Color, size: number, gap: number): void {
    if (!wire || wire.length < gap + 2 * size || !this.frame.shows(wire.to)) return;
    const share = 1 - gap / wire.length;
    this.turned(wire.at(share), wire.angleAt(share), () =>
      this.polygon(color, [0, 0, -size, size / 2, -0.8 * size, 0, -size, -size / 2]),
    );
  }

  ring({ x, y }: Point, radius: number, color: Color, width: number): void {
    const { context } = this;
    context.strokeStyle = this.colors[color];
    context.lineWidth = width;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.stroke();
  }

  /** The badge of a link that is down, or of the place where a packet is dropped. */
  cross(at: Point): void {
    const { context } = this;
    this.turned(at, Math.PI / 4, () => {
      context.fillStyle = this.colors.bad;
      context.beginPath();
      context.arc(0, 0, 8, 0, 2 * Math.PI);
      context.fill();
      context.fillStyle = this.colors.panel;
      context.fillRect(-4.5, -1, 9, 2);
      context.fillRect(-1, -4.5, 2, 9);
    });
  }
}
