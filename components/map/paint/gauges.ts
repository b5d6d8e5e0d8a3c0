import { formatMeasured } from '@/components/ui/format';
import type { Wire } from '../frame';
import { polar, type Point } from '../geometry';
import type { Lane } from '../lanes';
import type { Brush } from './brush';
import type { Labels } from './labels';

const MAX_LENGTH = 64;
const MIN_LENGTH = 24;
const THICKNESS = 6;
/** From the wire to the near edge of its gauge. */
const GAP = 5;
/** With more lanes than this in sight, each is a stripe, and only the busiest have figures. */
const MAX_GAUGES = 16;
const MAX_FIGURES_IN_CROWD = 6;

/** A lane that is in sight. It is drawn on the right of its direction of travel. */
export interface Gauge {
  lane: Lane;
  wire: Wire;
  /** Of its track. Absent where there is room only for a stripe. */
  length?: number;
}

export function gaugesOf({ frame }: Brush, lanes: Lane[]): Gauge[] {
  const inSight = lanes
    .map((lane) => ({ lane, wire: frame.wireOf(lane)! }))
    .filter(({ wire }) => frame.shows(wire.at(0.5)));
  if (inSight.length > MAX_GAUGES) return inSight;
  return inSight.map((gauge) => {
    const length = Math.min(MAX_LENGTH, gauge.wire.length - 44 * frame.scale);
    return length < MIN_LENGTH ? gauge : { ...gauge, length };
  });
}

/** A bullet chart: the track is the capacity, the wide bar is reserved, the narrow one measured. */
function paintBullet(brush: Brush, length: number, reserved: number, load: number): void {
  const { context, colors } = brush;
  const [start, end, far] = [-length / 2 - 2, length / 2 - 2, GAP + THICKNESS];
  const bar = (share: number): number => (share > 0 ? Math.max(2, share * length) : 0);
  brush.polygon('line', [start, GAP, end, GAP, end, far, start, far]);
  brush.polygon('muted', [end + 1, GAP, end + 6, GAP + THICKNESS / 2, end + 1, far]);
  context.fillStyle = colors['accent-line'];
  context.fillRect(start, GAP, bar(reserved), THICKNESS);
  context.fillStyle = colors.load;
  context.fillRect(start, GAP + 1.5, bar(load), THICKNESS - 3);
  context.fillStyle = colors.accent;
  if (reserved > 0) context.fillRect(start + bar(reserved) - 1.5, GAP - 1, 1.5, THICKNESS + 2);
}

/** Load is a barbed stripe that thickens as the link fills. What is reserved is a short bar. */
function paintStripe(brush: Brush, room: number, reserved: number, load: number): void {
  const { context, colors, frame } = brush;
  const [near, half] = [1 + 2 * frame.scale, room * 0.3];
  const far = near + (load > 0 ? 1.25 + 2.5 * load * frame.scale : 0);
  const barb = Math.min(8, half);
  if (load > 0) {
    brush.polygon('load', [
      ...[-half, near, half, near],
      ...[half - barb, far + barb / 3, half - barb, far, -half, far],
    ]);
  }
  if (reserved === 0) return;
  const [length, thickness] = [Math.min(half, 6 + 22 * reserved), 1 + 2.5 * frame.scale];
  context.fillStyle = colors['accent-line'];
  context.fillRect(-length / 2, far, length, thickness);
  context.fillStyle = colors.accent;
  context.fillRect(length / 2 - 1.5, far, 1.5, thickness);
}

export function paintGauges(brush: Brush, gauges: Gauge[]): void {
  for (const { lane, wire, length } of gauges) {
    const [reserved, load] = [lane.reservedBps, lane.loadBps ?? 0].map((bps) =>
      Math.min(1, bps / lane.capacityBps),
    );
    brush.turned(wire.at(0.5), wire.angleAt(0.5), () =>
      length
        ? paintBullet(brush, length, reserved, load)
        : paintStripe(brush, wire.length, reserved, load),
    );
  }
}

/** Beside each gauge: the measured rate, or while nothing runs, the reserved one. */
export function labelGauges(labels: Labels, gauges: Gauge[]): void {
  const labelled =
    gauges.length > MAX_GAUGES
      ? gauges.filter(({ lane }) => lane.loadBps).slice(0, MAX_FIGURES_IN_CROWD)
      : gauges;
  for (const { lane, wire } of labelled) {
    const angle = wire.angleAt(0.5);
    const place = (width: number): Point[] =>
      width > wire.length - 14
        ? []
        : [polar(wire.at(0.5), angle + Math.PI / 2, GAP + THICKNESS + 8)];
    const isLive = lane.loadBps !== undefined;
    const text = formatMeasured(isLive ? lane.loadBps : lane.reservedBps);
    labels.write(
      { text, color: isLive ? 'load' : 'accent', size: 10, isBold: isLive, angle },
      place,
    );
  }
}
