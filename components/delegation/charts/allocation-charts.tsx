import { ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { ALLOCATION_SECONDS_KEPT } from '@/lib/api/allocations';
import type { Owner } from '@/lib/delegation/types';
import { plural } from '@/components/ui/format';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { ChartGrid } from '@/components/workbench/live/chart-grid';
import { RateChart } from '@/components/workbench/live/rate-chart';
import { TimeRangeChoice, useRangeSeconds } from '@/components/workbench/live/time-range';
import { memberCharts, nodeIn, peersChart, totalChart } from './allocation-specs';
import type { Allocations } from './use-allocations';

interface AllocationChartsProps {
  allocations: Allocations;
  of: Owner;
  /** Where there is room for one row of charts only. */
  oneRow?: boolean;
  toolbar: HTMLElement | null;
}

/** Allocation against use at one node of a running tree: in all, and for each of its members. */
export function AllocationCharts(props: AllocationChartsProps): ReactNode {
  const { allocations, of, oneRow, toolbar } = props;
  const { samples, now, error, retry } = allocations;
  const windowSeconds = useRangeSeconds(ALLOCATION_SECONDS_KEPT);
  if (!samples) {
    return error ? (
      <Failed title="The charts did not load" error={error} retry={retry} />
    ) : (
      <Loading>Loading the charts</Loading>
    );
  }
  const newest = samples.at(-1);
  const node = nodeIn(newest, of);
  if (!newest || !node) return <Loading>Waiting for the negotiator’s first figures</Loading>;
  if (node.members.length === 0) {
    return (
      <Empty icon={ChartLine} title="There is nothing to divide">
        Negotiators move bandwidth under a cap, and no statement here has one.
      </Empty>
    );
  }

  const shown = samples.filter(({ at }) => at >= newest.at - 1000 * (windowSeconds + 1));
  const data = { samples: shown, now, simulated: newest.simulated, windowSeconds };
  const overview = [totalChart(node), peersChart(node, shown)];
  const members = memberCharts(node, shown);
  const note = node.unlisted > 0 ? `${plural(node.unlisted, 'quieter sender')} not shown` : '';
  const range = <TimeRangeChoice note={note} maxSeconds={ALLOCATION_SECONDS_KEPT} />;
  const grid = { of: 'senders', data, toolbar };
  // A lone member's chart would only repeat the total.
  if (members.length === 1 || oneRow) {
    const charts = members.length === 1 ? [overview[0]] : [overview[0], ...members];
    return (
      <div className="grid h-full">
        <ChartGrid {...grid} charts={charts}>
          {range}
        </ChartGrid>
      </div>
    );
  }
  return (
    <div className="grid h-full min-h-100 grid-cols-2 grid-rows-[6fr_5fr] *:last:col-span-full">
      {overview.map((spec) => (
        <div key={spec.key} className="grid min-h-0 border-b first:border-r">
          <RateChart spec={spec} data={data} />
        </div>
      ))}
      <ChartGrid {...grid} charts={members}>
        {range}
      </ChartGrid>
    </div>
  );
}
