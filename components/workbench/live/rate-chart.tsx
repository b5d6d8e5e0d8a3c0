import { useMemo, useState, type MouseEvent, type ReactNode } from 'react';
import { Badge, SimulatedBadge } from '@/components/ui/badge';
import { formatMeasured } from '@/components/ui/format';
import { useSize } from '@/components/ui/use-size';
import { ChartMarks } from './chart-marks';
import type { ChartData, ChartSpec } from './chart-spec';
import { formatMoment } from './clock';
import type { Line } from './plot';
import { RatePlot } from './rate-plot';
import { toColumns, type Timed } from './samples';

/** By the number of series: the width below which their figures need smaller type. */
const CROWDED: Record<number, string> = {
  4: '@max-[22rem]:text-base @max-[22rem]:leading-5.5',
  5: '@max-[26rem]:text-sm @max-[26rem]:leading-5.5',
};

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

interface RateChartProps<S> {
  spec: ChartSpec<S>;
  data: ChartData<S>;
  selected?: boolean;
}

export function RateChart<S extends Timed>(props: RateChartProps<S>): ReactNode {
  const { spec, data, selected } = props;
  const { title, series, thresholds, reachBps, onSelect } = spec;
  const { samples, now, simulated, windowSeconds, marks = [] } = data;
  const [frame, size] = useSize();
  const [cursor, setCursor] = useState<number | null>(null);
  const columns = useMemo(
    () =>
      toColumns(
        samples,
        series.map(({ read }) => read),
      ),
    [samples, series],
  );
  const cursorTime = cursor === null ? undefined : columns[0].at(cursor);
  const end = samples.at(-1)?.at;

  function note(): string {
    if (cursorTime !== undefined) return `at ${formatMoment(cursorTime * 1000)}`;
    if (end === undefined) return 'waiting for counters';
    return now ? spec.note : `nothing since ${formatMoment(end)}`;
  }

  function onClick({ target }: MouseEvent): void {
    if (!(target as Element).closest('button')) onSelect?.();
  }

  const look = selected ? 'bg-accent-wash/35 shadow-[inset_0_2px_var(--accent)]' : '';
  const crowded = CROWDED[Math.min(series.length, 5)] ?? '';
  return (
    <figure
      aria-label={title}
      data-until={end}
      onClick={onClick}
      className={`@container flex min-h-0 min-w-0 flex-col px-3 pt-2.5 pb-1.5 ${look} ${onSelect ? 'cursor-pointer' : ''}`}
    >
      <figcaption className="flex h-5 items-center gap-2">
        {onSelect ? (
          <button
            aria-pressed={selected}
            title={title}
            onClick={onSelect}
            className="truncate font-semibold hover:underline aria-pressed:text-accent"
          >
            {title}
          </button>
        ) : (
          <span className="truncate font-semibold">{title}</span>
        )}
        <span className="min-w-0 flex-1 truncate text-xs text-muted figures">{note()}</span>
        {spec.fault && <Badge tone="bad">{spec.fault}</Badge>}
        {simulated && <SimulatedBadge />}
        {spec.action}
      </figcaption>
      <dl className="mt-1.5 grid auto-cols-[minmax(0,max-content)] grid-flow-col gap-1.5 @min-[26rem]:gap-4">
        {series.map(({ label, line, read }, index) => (
          <div
            key={index}
            className={`w-24 max-w-full ${series.length < 4 ? 'min-w-0 @min-[22rem]:w-32' : ''}`}
          >
            <dt className="flex items-center gap-1 text-xs text-muted">
              <span aria-hidden className={`w-2.5 shrink-0 border-t-2 ${SWATCHES[line]}`} />
              <span title={label} className="truncate">
                {label}
              </span>
            </dt>
            <dd
              className={`text-lg font-medium tracking-tight whitespace-nowrap figures ${crowded}`}
            >
              {formatMeasured(cursor === null ? now && read(now) : columns[index + 1][cursor])}
            </dd>
          </div>
        ))}
      </dl>
      <div ref={frame} className="relative min-h-0 flex-1">
        <RatePlot
          lines={series.map(({ line }) => line)}
          onCursor={setCursor}
          {...{ columns, size, cursor, thresholds, windowSeconds, reachBps }}
        />
        {end !== undefined && (
          <ChartMarks {...{ marks, end, windowSeconds, cursorTime }} width={size.width} />
        )}
      </div>
    </figure>
  );
}
