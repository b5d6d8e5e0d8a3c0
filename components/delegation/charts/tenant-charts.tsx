import { memo, type ReactNode } from 'react';
import { ALLOCATION_SECONDS_KEPT } from '@/lib/api/allocations';
import { Failed, Loading } from '@/components/ui/states';
import { ChartGrid } from '@/components/workbench/live/chart-grid';
import { lastSeconds } from '@/components/workbench/live/samples';
import { TimeRangeChoice, useRangeSeconds } from '@/components/workbench/live/time-range';
import { useMarks } from '@/components/workbench/live/use-marks';
import { useSelection } from '@/components/workbench/use-selection';
import { useTree } from '../use-tree';
import { busyTenants, tenantChart } from './allocation-specs';
import { useAllocations } from './use-allocations';

interface TenantChartsProps {
  networkId: string;
  source: string;
  toolbar: HTMLElement | null;
}

/** One chart for each delegation that is in force, at whatever depth. */
export const TenantCharts = memo(function TenantCharts(props: TenantChartsProps): ReactNode {
  const { networkId, source, toolbar } = props;
  const tree = useTree(networkId);
  const allocations = useAllocations({ networkId, delegationId: null });
  const marks = useMarks(networkId);
  const windowSeconds = useRangeSeconds(ALLOCATION_SECONDS_KEPT);
  const { tenant } = useSelection();
  if (!tree.data || !allocations.samples) {
    const error = tree.error ?? allocations.error;
    if (!error) return <Loading>Loading the charts</Loading>;
    const retry = tree.error ? tree.refetch : allocations.retry;
    return <Failed title="The charts did not load" error={error} retry={retry} />;
  }

  const samples = lastSeconds(allocations.samples, windowSeconds);
  const simulated = tree.data.live.target === 'simulator';
  const subjects = tree.data.delegations
    .filter(({ state }) => state !== 'void')
    .map((delegation) => ({ key: delegation.id, title: delegation.name, delegation }));
  return (
    <ChartGrid
      of="tenants"
      subjects={subjects}
      specOf={({ delegation }) => tenantChart(delegation, samples.at(-1))}
      busyIn={busyTenants}
      selected={tenant}
      data={{ source, samples, now: allocations.now, simulated, windowSeconds, marks }}
      toolbar={toolbar}
    >
      <TimeRangeChoice maxSeconds={ALLOCATION_SECONDS_KEPT} />
    </ChartGrid>
  );
});
