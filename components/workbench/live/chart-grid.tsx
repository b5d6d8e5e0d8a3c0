import { ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty } from '@/components/ui/states';
import { useSize } from '@/components/ui/use-size';
import { RateChart, type ChartSpec } from './rate-chart';
import { TimeRangeChoice, useTimeRange } from './time-range';
import type { Running } from './use-running';

const MIN_CHART = { width: 336, height: 220 };

interface ChartGridProps {
  charts: ChartSpec[];
  of: 'statements' | 'links';
  running: Running;
  /** Where the pager and the time range go. */
  toolbar: HTMLElement | null;
}

/** As many charts as fit, and a pager for the rest. */
export function ChartGrid({ charts, of, running, toolbar }: ChartGridProps): ReactNode {
  const [frame, { width, height }] = useSize();
  const range = useTimeRange(running);
  const across = Math.max(1, Math.min(charts.length, Math.floor(width / MIN_CHART.width)));
  const down = Math.max(1, Math.floor(height / MIN_CHART.height));
  const page = usePage(
    charts,
    across * down,
    charts.findIndex(({ selected }) => selected),
  );

  const controls = (
    <>
      <Pager page={page} of={of} />
      <TimeRangeChoice note={range.note} />
    </>
  );
  return (
    <div ref={frame} className="overflow-hidden">
      {toolbar && createPortal(controls, toolbar)}
      <div
        className="grid size-full auto-rows-fr gap-px *:ring *:ring-line"
        style={{ gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))` }}
      >
        {charts.length === 0 && <Empty icon={ChartLine} title={`There are no ${of} to chart`} />}
        {width > 0 &&
          page.items.map((spec) => (
            <RateChart key={`${of} ${spec.key}`} spec={spec} running={running} range={range} />
          ))}
      </div>
    </div>
  );
}
