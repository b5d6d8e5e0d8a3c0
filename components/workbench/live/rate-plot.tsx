import 'uplot/dist/uPlot.min.css';
import { useEffect, useEffectEvent, useRef, type KeyboardEvent, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { clamp } from '@/lib/common/clamp';
import { useTheme } from '@/components/ui/theme';
import { formatMoment } from './clock';
import { createPlot, moveCursors, type Line, type PlotView } from './plot';

type Column = (number | null)[];

/** Drops are drawn only where there are some, with the foot on either side. */
function withoutZeros(column: Column): Column {
  return column.map((bps, at) => (bps || column[at - 1] || column[at + 1] ? bps : null));
}

const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

interface RatePlotProps extends PlotView {
  lines: Line[];
  columns: [number[], ...Column[]];
  size: { width: number; height: number };
  /** An index into the columns. */
  cursor: number | null;
  onCursor: (index: number | null) => void;
}

/** The canvas of a chart. To the keyboard, it is a slider that moves the shared cursor. */
export function RatePlot(props: RatePlotProps): ReactNode {
  const { lines, columns, size, cursor, onCursor } = props;
  const container = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const theme = useTheme();
  const looks = lines.join();

  const view = useEffectEvent((): PlotView => props);
  const create = useEffectEvent(() =>
    createPlot(container.current!, lines.toReversed(), () => view(), onCursor),
  );
  useEffect(() => {
    const made = (plot.current = create());
    return () => {
      made.destroy();
      onCursor(null);
    };
  }, [theme, looks, onCursor]);
  useEffect(() => {
    if (size.width > 0) plot.current?.setSize(size);
  }, [size]);
  const draw = useEffectEvent(() => {
    const [times, ...rates] = columns;
    const drawn = rates.map((column, at) =>
      lines[at] === 'lost' || lines[at] === 'refused' ? withoutZeros(column) : column,
    );
    plot.current?.setData([times, ...drawn.reverse()]);
  });
  useEffect(() => draw(), [columns, props.windowSeconds, theme, looks]);

  const [times] = columns;
  const last = Math.max(0, times.length - 1);
  const time = cursor === null ? undefined : times.at(cursor);
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') return moveCursors();
    if (!Object.hasOwn(STEPS, event.key)) return;
    event.preventDefault();
    // In a long range, several samples share a pixel.
    const stride = Math.ceil((2 * times.length) / size.width) || 1;
    moveCursors(times[clamp((cursor ?? last) + stride * STEPS[event.key], 0, last)]);
  }

  return (
    <div
      ref={container}
      role="slider"
      tabIndex={0}
      aria-label="Cursor"
      aria-valuemin={0}
      aria-valuemax={last}
      aria-valuenow={cursor ?? last}
      aria-valuetext={time === undefined ? 'now' : formatMoment(1000 * time)}
      onKeyDown={onKeyDown}
      onBlur={() => moveCursors()}
      className="absolute inset-0 rounded [&_.u-cursor-x]:border-muted!"
    />
  );
}
