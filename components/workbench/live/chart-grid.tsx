import { ChartLine } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Select } from '@/components/ui/fields';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty } from '@/components/ui/states';
import { useSize } from '@/components/ui/use-size';
import { RateChart, type ChartSpec } from './rate-chart';
import type { Running } from './use-running';

const MIN_CHART = { width: 300, height: 220 };
const WINDOW_MINUTES = [1, 5, 10];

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
  const [minutes, setMinutes] = useState(WINDOW_MINUTES[0]);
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
      <Select
        aria-label="Time range"
        value={minutes}
        onChange={({ target }) => setMinutes(Number(target.value))}
      >
        {WINDOW_MINUTES.map((each) => (
          <option key={each} value={each}>
            Last {each} min
          </option>
        ))}
      </Select>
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
            <RateChart
              key={`${of} ${spec.key}`}
              spec={spec}
              running={running}
              windowSeconds={60 * minutes}
            />
          ))}
      </div>
    </div>
  );
}
