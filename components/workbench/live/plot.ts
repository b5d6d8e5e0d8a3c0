import uPlot from 'uplot';
import { formatRate } from '@/lib/common/rates';
import { themeValue } from '@/components/ui/theme';

export interface Threshold {
  label: string;
  bps: number;
  /** Left off the chart while it is so far above the rates that it would flatten them. */
  ceiling?: boolean;
}

export interface PlotView {
  thresholds: Threshold[];
  windowSeconds: number;
}

const FONT = '10px "Inter Variable", sans-serif';
export const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

function topOfScale(highestBps: number, thresholds: Threshold[]): number {
  const highest = (some: Threshold[], least: number): number =>
    Math.max(least, ...some.map(({ bps }) => bps));
  const needed = highest(
    thresholds.filter(({ ceiling }) => !ceiling),
    highestBps,
  );
  const near = thresholds.filter(({ bps }) => needed === 0 || bps <= 10 * needed);
  return 1.22 * (highest(near, needed) || 1e6);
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

/** Two rates over time: the first dotted, the second solid and on top. All plots share a cursor. */
export function createPlot(
  parent: HTMLElement,
  view: () => PlotView,
  onCursor: (index: number | null) => void,
): uPlot {
  const axis: uPlot.Axis = {
    font: FONT,
    stroke: themeValue('muted'),
    ticks: { show: false },
    gap: 4,
  };
  const points = { show: false };
  const options: uPlot.Options = {
    width: parent.clientWidth,
    height: parent.clientHeight,
    padding: [10, 4, 0, 0],
    legend: { show: false },
    cursor: { y: false, sync: { key: 'rates' }, drag: { x: false, y: false }, points: { size: 6 } },
    scales: {
      x: {
        range: ({ data }) => {
          const end = data[0][data[0].length - 1] ?? Date.now() / 1000;
          return [end - view().windowSeconds, end];
        },
      },
      y: { range: (_plot, _low, high) => [0, topOfScale(high ?? 0, view().thresholds)] },
    },
    axes: [
      {
        ...axis,
        size: 20,
        space: 56,
        incrs: [5, 10, 15, 30, 60, 120, 300],
        grid: { show: false },
        values: ({ scales }, times) =>
          // A label at the very edge would be cut in half.
          times.map((time) =>
            scales.x.max! - time < view().windowSeconds / 12 ? '' : CLOCK.format(time * 1000),
          ),
      },
      {
        ...axis,
        size: 54,
        space: 30,
        grid: { stroke: themeValue('line'), width: 1 },
        values: (_plot, rates) => rates.map((bps) => (bps === 0 ? '0' : formatRate(bps, 3))),
      },
    ],
    series: [
      {},
      {
        points,
        width: 1.5,
        stroke: themeValue('load'),
        dash: [2 * uPlot.pxRatio, 2 * uPlot.pxRatio],
      },
      { points, width: 1.75, stroke: themeValue('accent'), fill: `${themeValue('accent')}1c` },
    ],
    hooks: {
      draw: [(plot) => drawThresholds(plot, view().thresholds)],
      setCursor: [({ cursor }) => onCursor(cursor.idx ?? null)],
    },
  };
  return new uPlot(options, [[], [], []], parent);
}
