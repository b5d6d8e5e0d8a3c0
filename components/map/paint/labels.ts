import { polar, type Point } from '../geometry';
import { MAX_LABEL_WIDTH } from '../label-sides';
import type { Brush, Color } from './brush';

const CELL = 4;
/** Tips the text of both directions of an upright wire the same way. */
const UPRIGHT = 0.01;

export interface Label {
  text: string;
  color: Color;
  size: number;
  isBold?: boolean;
  /** Makes it a pill of this colour. */
  ground?: Color;
  /** Along a wire. The text is turned so that it is never upside down. */
  angle?: number;
  /** Written at its first place, if none is free. */
  isNeeded?: boolean;
}

/** Writes text where no other text or node is. What is written first has the right of way. */
export class Labels {
  private readonly taken = new Set<number>();
  private font = '';

  constructor(private readonly brush: Brush) {}

  keepClear(middle: Point, radius: number): void {
    for (const cell of this.cells(middle, 2 * radius, 2 * radius, 0)) this.taken.add(cell);
  }

  /** `placesFor` gives the middles to try, for a text of that width. */
  write(label: Label, placesFor: (width: number) => Point[]): void {
    const { context, colors } = this.brush;
    const font = `${label.isBold ? 600 : 400} ${label.size}px 'Inter Variable', sans-serif`;
    if (font !== this.font) context.font = this.font = font;
    const [text, textWidth] = this.shortened(label.text);
    const [width, height] = label.ground
      ? [textWidth + 12, label.size + 7]
      : [textWidth + 4, label.size + 1];
    const angle = Math.atan(Math.tan((label.angle ?? 0) + UPRIGHT)) - UPRIGHT;
    const places = placesFor(width);
    const isFree = (place: Point): boolean =>
      !this.cells(place, width + 2, height - 4, angle).some((cell) => this.taken.has(cell));
    const place = places.find(isFree) ?? (label.isNeeded ? places.at(0) : undefined);
    if (!place) return;

    for (const cell of this.cells(place, width, height - 2, angle)) this.taken.add(cell);
    this.brush.turned({ x: Math.round(place.x), y: Math.round(place.y) }, angle, () => {
      context.fillStyle = colors[label.ground ?? 'canvas'];
      if (label.ground) {
        context.beginPath();
        context.roundRect(-width / 2, -height / 2, width, height, 5);
        context.fill();
      } else {
        context.globalAlpha = 0.8;
        context.fillRect(-width / 2, -height / 2, width, height);
        context.globalAlpha = 1;
      }
      context.fillStyle = colors[label.color];
      context.fillText(text, -textWidth / 2, 0.36 * label.size);
    });
  }

  private shortened(whole: string): [text: string, width: number] {
    const widthOf = (text: string): number => this.brush.context.measureText(text).width;
    const width = widthOf(whole);
    if (width <= MAX_LABEL_WIDTH) return [whole, width];
    const letters = [...whole];
    const kept = Math.floor((letters.length * MAX_LABEL_WIDTH) / width) - 1;
    const text = `${letters.slice(0, kept).join('')}…`;
    return [text, widthOf(text)];
  }

  /** The grid moves with the map, so that panning does not change which labels fit. */
  private cells(middle: Point, width: number, height: number, angle: number): number[] {
    const { pan } = this.brush.frame.view;
    const cells: number[] = [];
    for (let along = -width / 2; along <= width / 2; along += CELL) {
      const spine = polar(middle, angle, along);
      for (let across = -height / 2; across <= height / 2; across += CELL) {
        const { x, y } = polar(spine, angle + Math.PI / 2, across);
        cells.push(Math.round((x - pan.x) / CELL) * 32_771 + Math.round((y - pan.y) / CELL));
      }
    }
    return cells;
  }
}
