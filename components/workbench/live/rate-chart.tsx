import 'uplot/dist/uPlot.min.css';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import type uPlot from 'uplot';

import type { Sample } from '@/lib/api/types';
import { Badge, SimulatedBadge } from '@/components/ui/badge';
import { formatMeasured } from '@/components/ui/format';
import { useTheme } from '@/components/ui/theme';
import { useSize } from '@/components/ui/use-size';
import { formatMoment } from './clock';
import { createPlot, type Line, type Threshold } from './plot';
import { toColumns, type Reader, type Timed } from './samples';

export interface ChartSpec<S = Sample> {
  key: string;
  title: string;
  note: string;
  series: Series<S>[];
  thresholds: Threshold[];
  reachBps?: number;
  isUnmet?: boolean;
  selected?: boolean;
  onSelect?: () => void;
}

export interface Series<S> {
  label: string;
  line: Line;
  read: Reader<S>;
}

/** What charts are drawn from. */
export interface ChartData<S> {
  samples: S[];
  /** The present figures, when they are known. */
  now?: S;
  simulated: boolean;
  windowSeconds: number;
}

const SWATCHES: Record<Line, string> = {
  main: 'border-accent',
  second: 'border-load border-dotted',
  lost: 'border-bad',
  refused: 'border-warn border-dashed',
  limit: 'border-ink',
  peer1: 'border-accent',
  peer2: 'border-load border-dashed',
  peer3: 'border-warn border-dotted',
  peer4: 'border-ink border-t!',
};

const isDrop = ({ line }: { line: Line }): boolean => line === 'lost' || line === 'refused';

/** Drops are drawn only where there are some, with the foot on either side. */
function withoutZeros(column: (number | null)[]): (number | null)[] {
  return column.map((bps, at) => (bps || column[at - 1] || column[at + 1] ? bps : null));
}

export function RateChart<S extends Timed>({
  spec,
  data,
}: {
  spec: ChartSpec<S>;
  data: ChartData<S>;
}): ReactNode {
  const { title, series, thresholds, selected } = spec;
  const { samples, now, simulated, windowSeconds } = data;
  const container = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const [frame, { width, height }] = useSize();
  const [cursor, setCursor] = useState<number | null>(null);
  const theme = useTheme();
  const view = useEffectEvent(() => ({ thresholds, windowSeconds, reachBps: spec.reachBps }));
  const columns = toColumns(
    samples,
    series.map(({ read }) => read),
  );

  const cursorTime = cursor === null ? undefined : columns[0].at(cursor);

  const lines = useEffectEvent(() => series.map(({ line }) => line).reverse());
  useEffect(() => {
    const made = createPlot(container.current!, lines(), () => view(), setCursor);
    plot.current = made;
    return () => {
      made.destroy();
      setCursor(null);
    };
  }, [theme, series.length]);
  useEffect(() => {
    if (width > 0) plot.current?.setSize({ width, height });
  }, [width, height]);
  const draw = useEffectEvent(() => {
    const [times, ...rates] = columns;
    const drawn = rates.map((column, at) => (isDrop(series[at]) ? withoutZeros(column) : column));
    plot.current?.setData([times, ...drawn.reverse()]);
  });
  useEffect(() => draw(), [spec, samples, windowSeconds, theme, series.length]);

  return (
    <figure aria-label={title} className="flex min-h-0 min-w-0 flex-col px-3 pt-2.5 pb-1.5">
      <figcaption className="flex h-5 items-center gap-2">
        {spec.onSelect ? (
          <button
            aria-pressed={selected}
            onClick={spec.onSelect}
            className="truncate font-semibold hover:underline aria-pressed:text-accent"
          >
            {title}
          </button>
        ) : (
          <span className="truncate font-semibold">{title}</span>
        )}
        <span className="min-w-0 flex-1 truncate text-xs text-muted figures">
          {cursorTime === undefined ? spec.note : `at ${formatMoment(cursorTime * 1000)}`}
        </span>
        {spec.isUnmet && <Badge tone="bad">Not met</Badge>}
        {simulated && <SimulatedBadge />}
      </figcaption>
      <dl className="mt-1.5 mb-1 grid auto-cols-[minmax(0,7rem)] grid-flow-col gap-1.5">
        {series.map(({ label, line, read }, index) => (
          <div key={index} className="min-w-0">
            <dt className="flex items-center gap-1 text-xs text-muted">
              <span aria-hidden className={`w-2.5 shrink-0 border-t-2 ${SWATCHES[line]}`} />
              <span title={label} className="truncate">
                {label}
              </span>
            </dt>
            <dd className="text-lg font-medium tracking-tight whitespace-nowrap figures">
              {formatMeasured(cursor === null ? now && read(now) : columns[index + 1][cursor])}
            </dd>
          </div>
        ))}
      </dl>
      <div ref={frame} className="relative min-h-0 flex-1">
        <div
          ref={container}
          aria-hidden
          className="absolute inset-0 [&_.u-cursor-x]:border-wire!"
        />
      </div>
    </figure>
  );
}
