import uPlot from 'uplot';
import { formatRate } from '@/lib/common/rates';
import { themeValue } from '@/components/ui/theme';
import { formatTick } from './clock';

export interface Threshold {
  label: string;
  /** Its heading in a CSV file, where the label would not do. */
  column?: string;
  bps: number;
  /** Left off the chart while it is so far above the rates that it would flatten them. */
  ceiling?: boolean;
}

export interface PlotView {
  thresholds: Threshold[];
  windowSeconds: number;
  /** The scale reaches at least this high, so that charts side by side can be compared. */
  reachBps?: number;
}

/** From each edge of a plot to its lines, in CSS pixels. Marks go in the room above. */
export const PLOT_INSETS = { top: 16, right: 4, bottom: 20, left: 54 };
const SYNC_KEY = 'rates';
const FONT = '10px "Inter Variable", sans-serif';
const TICK_SECONDS = [
  5,
  10,
  15,
  30,
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440].map((minutes) => 60 * minutes),
];

/** For rates of one kind on one chart. They differ in their dashes too. */
export const PEER_LINES = ['peer1', 'peer2', 'peer3', 'peer4'] as const;

/** `refused` is what the policy drops, `lost` what queues do, and `limit` a cap that moves. */
export type Line = 'main' | 'second' | 'lost' | 'refused' | 'limit' | (typeof PEER_LINES)[number];

function seriesOf(line: Line): uPlot.Series {
  const dashed = (on: number, off: number): number[] => [on * uPlot.pxRatio, off * uPlot.pxRatio];
  const looks: Record<Line, uPlot.Series> = {
    main: { width: 1.75, stroke: themeValue('accent'), fill: `${themeValue('accent')}1c` },
    second: { width: 1.5, stroke: themeValue('load'), dash: dashed(2, 2) },
    lost: { width: 1.25, stroke: themeValue('bad') },
    refused: { width: 1.25, stroke: themeValue('warn'), dash: dashed(6, 3) },
    limit: { width: 1.25, stroke: themeValue('ink') },
    peer1: { width: 1.75, stroke: themeValue('accent') },
    peer2: { width: 2, stroke: themeValue('load'), dash: dashed(6, 4) },
    peer3: { width: 2, stroke: themeValue('warn'), dash: dashed(2, 2) },
    peer4: { width: 1, stroke: themeValue('ink') },
  };
  return { points: { show: false }, ...looks[line] };
}

function topOfScale(highestBps: number, thresholds: Threshold[]): number {
  const highest = (some: Threshold[], least: number): number =>
    Math.max(least, ...some.map(({ bps }) => bps));
  const needed = highest(
    thresholds.filter(({ ceiling }) => !ceiling),
    highestBps,
  );
  const near = thresholds.filter(({ bps }) => needed === 0 || bps <= 10 * needed);
  return 1.18 * (highest(near, needed) || 1e6);
}

function drawThresholds(plot: uPlot, thresholds: Threshold[]): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  ctx.save();
  ctx.font = FONT.replace('10', String(10 * px));
  ctx.textAlign = 'left';
  ctx.textBaseline = 'bottom';
  ctx.lineJoin = 'round';
  let last = { y: -Infinity, end: 0 };
  for (const { label: name, bps } of thresholds) {
    const label = `${name} ${formatRate(bps)}`;
    const y = Math.round(plot.valToPos(bps, 'y', true)) + 0.5;
    if (y < bbox.top) continue;
    ctx.strokeStyle = ctx.fillStyle = themeValue('muted');
    ctx.lineWidth = px;
    ctx.setLineDash([4 * px, 3 * px]);
    ctx.beginPath();
    ctx.moveTo(bbox.left, y);
    ctx.lineTo(bbox.left + bbox.width, y);
    ctx.stroke();
    ctx.setLineDash([]);
    ctx.strokeStyle = themeValue('panel');
    ctx.lineWidth = 3 * px;
    // The labels of lines that are close go side by side.
    const x = Math.abs(y - last.y) < 14 * px ? last.end + 10 * px : bbox.left + 4 * px;
    ctx.strokeText(label, x, y - 2 * px);
    ctx.fillText(label, x, y - 2 * px);
    last = { y, end: x + ctx.measureText(label).width };
  }
  ctx.restore();
}

/** Puts the cursor of every plot at a time in seconds or, with none, takes it away. */
export function moveCursors(time?: number): void {
  for (const plot of uPlot.sync(SYNC_KEY).plots) {
    const left = time === undefined ? -10 : Math.max(0, plot.valToPos(time, 'x'));
    plot.setCursor({ left, top: time === undefined ? -10 : 0 });
  }
}

/** Rates over time, the last on top. All plots share a cursor. */
export function createPlot(
  parent: HTMLElement,
  lines: Line[],
  view: () => PlotView,
  onCursor: (index: number | null) => void,
): uPlot {
  const axis: uPlot.Axis = {
    font: FONT,
    stroke: themeValue('muted'),
    ticks: { show: false },
    gap: 4,
  };
  const options: uPlot.Options = {
    width: parent.clientWidth,
    height: parent.clientHeight,
    padding: [PLOT_INSETS.top, PLOT_INSETS.right, 0, 0],
    legend: { show: false },
    cursor: {
      y: false,
      sync: { key: SYNC_KEY },
      // By default, uPlot swallows a click during which the pointer moved.
      drag: { x: false, y: false, click: () => {} },
      points: { size: 6 },
    },
    scales: {
      x: {
        range: ({ data }) => {
          const end = data[0][data[0].length - 1] ?? Date.now() / 1000;
          return [end - view().windowSeconds, end];
        },
      },
      y: {
        range: (_plot, _low, high) => [
          0,
          topOfScale(Math.max(high ?? 0, view().reachBps ?? 0), view().thresholds),
        ],
      },
    },
    axes: [
      {
        ...axis,
        size: PLOT_INSETS.bottom,
        space: 62,
        incrs: TICK_SECONDS,
        grid: { show: false },
        values: ({ scales }, times) =>
          // A label at the very edge would be cut in half.
          times.map((time) =>
            scales.x.max! - time < view().windowSeconds / 12
              ? ''
              : formatTick(time * 1000, view().windowSeconds),
          ),
      },
      {
        ...axis,
        size: PLOT_INSETS.left,
        space: 30,
        grid: { stroke: themeValue('line'), width: 1 },
        values: (_plot, rates) => rates.map((bps) => (bps === 0 ? '0' : formatRate(bps, 3))),
      },
    ],
    series: [{}, ...lines.map(seriesOf)],
    hooks: {
      draw: [(plot) => drawThresholds(plot, view().thresholds)],
      setCursor: [({ cursor }) => onCursor(cursor.idx ?? null)],
    },
  };
  return new uPlot(options, [[], ...lines.map(() => [])], parent);
}
