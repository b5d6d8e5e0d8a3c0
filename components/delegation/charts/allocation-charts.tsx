import { ChartLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { ALLOCATION_SECONDS_KEPT } from '@/lib/api/allocations';
import type { Mark } from '@/lib/api/telemetry';
import type { Owner } from '@/lib/delegation/types';
import { plural } from '@/components/ui/format';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { ChartGrid } from '@/components/workbench/live/chart-grid';
import { RateChart } from '@/components/workbench/live/rate-chart';
import { lastSeconds } from '@/components/workbench/live/samples';
import { TimeRangeChoice, useRangeSeconds } from '@/components/workbench/live/time-range';
import { memberCharts, nodeIn, peersChart, totalChart, type Tenant } from './allocation-specs';
import type { Allocations } from './use-allocations';

interface AllocationChartsProps {
  allocations: Allocations;
  of: Owner;
  /** That node's name. */
  source: string;
  /** Those that may be charted, for their guarantees. */
  tenants: Tenant[];
  marks?: Mark[];
  /** Where there is room for one row of charts only. */
  oneRow?: boolean;
  toolbar: HTMLElement | null;
}

/** Allocation against use at one node of a running tree: in all, and for each of its members. */
export function AllocationCharts(props: AllocationChartsProps): ReactNode {
  const { allocations, of, source, tenants, marks, oneRow, toolbar } = props;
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
  if (!newest || !node) return <Loading>Waiting for the first figures</Loading>;
  if (node.members.length === 0 && node.shareBps === null) {
    return (
      <Empty icon={ChartLine} title="There is nothing to divide">
        Negotiators move bandwidth under a cap, and no statement here has one.
      </Empty>
    );
  }

  const shown = lastSeconds(samples, windowSeconds);
  const data = { source, samples: shown, now, simulated: newest.simulated, windowSeconds, marks };
  const total = totalChart(node, tenants.find(({ id }) => id === of)?.guaranteeBps);
  const members = memberCharts(node, shown, tenants);
  const note = node.unlisted > 0 ? `${plural(node.unlisted, 'quieter sender')} not shown` : '';
  const range = <TimeRangeChoice note={note} maxSeconds={ALLOCATION_SECONDS_KEPT} />;
  const grid = { of: 'allocations', specOf: (spec: typeof total) => spec, data, toolbar };
  // A lone member's chart would only repeat the total, unless others are idle under the same cap.
  const isAlone = members.length === 1 && node.members[0].allocatedBps === node.allocatedBps;
  if (isAlone || members.length === 0 || oneRow) {
    return (
      <div className="grid h-full">
        <ChartGrid {...grid} subjects={isAlone ? [total] : [total, ...members]}>
          {range}
        </ChartGrid>
      </div>
    );
  }
  return (
    <div className="grid h-full min-h-100 grid-cols-2 grid-rows-[6fr_5fr] *:last:col-span-full">
      {[total, peersChart(node, shown)].map((spec) => (
        <div key={spec.key} className="grid min-h-0 border-b first:border-r">
          <RateChart spec={spec} data={data} />
        </div>
      ))}
      <ChartGrid {...grid} subjects={members} alsoExported={[total]}>
        {range}
      </ChartGrid>
    </div>
  );
}
