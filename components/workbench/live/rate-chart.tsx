import 'uplot/dist/uPlot.min.css';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import type uPlot from 'uplot';

import { SimulatedBadge } from '@/components/ui/badge';
import { formatMeasured } from '@/components/ui/format';
import { useTheme } from '@/components/ui/theme';
import { useSize } from '@/components/ui/use-size';
import { CLOCK, createPlot, type Threshold } from './plot';
import { toColumns, type Reader } from './samples';
import type { Running } from './use-running';

export interface ChartSpec {
  key: string;
  title: string;
  note: string;
  series: [Series, Series];
  thresholds: Threshold[];
  selected: boolean;
  onSelect: () => void;
}

interface Series {
  label: string;
  read: Reader;
}

interface RateChartProps {
  spec: ChartSpec;
  running: Running;
  windowSeconds: number;
}

const SWATCHES = ['border-accent', 'border-load border-dotted'];

export function RateChart({ spec, running, windowSeconds }: RateChartProps): ReactNode {
  const { title, series, thresholds, selected } = spec;
  const { samples, now, simulated } = running;
  const container = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const [frame, { width, height }] = useSize();
  const [cursor, setCursor] = useState<number | null>(null);
  const theme = useTheme();
  const view = useEffectEvent(() => ({ thresholds, windowSeconds }));
  const columns = toColumns(
    samples,
    series.map(({ read }) => read),
  );

  const cursorTime = cursor === null ? undefined : columns[0].at(cursor);

  useEffect(() => {
    const made = createPlot(container.current!, () => view(), setCursor);
    plot.current = made;
    return () => {
      made.destroy();
      setCursor(null);
    };
  }, [theme]);
  useEffect(() => {
    if (width > 0) plot.current?.setSize({ width, height });
  }, [width, height]);
  const draw = useEffectEvent(() => plot.current?.setData([columns[0], columns[2], columns[1]]));
  useEffect(() => draw(), [running, windowSeconds, theme]);

  return (
    <figure aria-label={title} className="flex min-h-0 min-w-0 flex-col px-3 pt-2.5 pb-1.5">
      <figcaption className="flex h-5 items-center gap-2">
        <button
          aria-pressed={selected}
          onClick={spec.onSelect}
          className="truncate font-semibold hover:underline aria-pressed:text-accent"
        >
          {title}
        </button>
        <span className="min-w-0 flex-1 truncate text-xs text-muted figures">
          {cursorTime === undefined ? spec.note : `at ${CLOCK.format(cursorTime * 1000)}`}
        </span>
        {simulated && <SimulatedBadge />}
      </figcaption>
      <dl className="mt-1.5 mb-1 grid grid-cols-2 gap-3">
        {series.map(({ label, read }, index) => (
          <div key={index} className="min-w-0">
            <dt className="flex items-center gap-1.5 text-xs text-muted">
              <span aria-hidden className={`w-3 shrink-0 border-t-2 ${SWATCHES[index]}`} />
              <span className="truncate">{label}</span>
            </dt>
            <dd className="text-lg font-medium figures">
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
