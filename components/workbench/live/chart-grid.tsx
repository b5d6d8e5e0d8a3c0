import { ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Sample } from '@/lib/api/types';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty } from '@/components/ui/states';
import { useSize } from '@/components/ui/use-size';
import { RateChart, type ChartData, type ChartSpec } from './rate-chart';
import type { Timed } from './samples';
import { TimeRangeChoice, useTimeRange } from './time-range';
import type { Running } from './use-running';

const MIN_CHART = { width: 336, height: 220 };

interface ChartGridProps<S> {
  charts: ChartSpec<S>[];
  /** What each is a chart of, in the plural. */
  of: string;
  data: ChartData<S>;
  /** Where the pager and the children go. */
  toolbar: HTMLElement | null;
  children?: ReactNode;
}

/** As many charts as fit, and a pager for the rest. */
export function ChartGrid<S extends Timed>(props: ChartGridProps<S>): ReactNode {
  const { charts, of, data, toolbar, children } = props;
  const [frame, { width, height }] = useSize();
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
      {children}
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
          page.items.map((spec) => <RateChart key={`${of} ${spec.key}`} spec={spec} data={data} />)}
      </div>
    </div>
  );
}

type RunningChartsProps = Omit<ChartGridProps<Sample>, 'data'> & { running: Running };

/** Charts of a network's samples, over the time range that is chosen. */
export function RunningCharts({ running, ...grid }: RunningChartsProps): ReactNode {
  const { samples, seconds, note } = useTimeRange(running);
  const { now, simulated } = running;
  return (
    <ChartGrid {...grid} data={{ samples, now, simulated, windowSeconds: seconds }}>
      <TimeRangeChoice note={note} />
    </ChartGrid>
  );
}
