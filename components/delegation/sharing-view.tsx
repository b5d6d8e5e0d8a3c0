import { Ban } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ALLOCATION_SECONDS_KEPT } from '@/lib/api/allocations';
import { Empty, Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { lastSeconds } from '@/components/workbench/live/samples';
import { useRangeSeconds } from '@/components/workbench/live/time-range';
import { useMarks } from '@/components/workbench/live/use-marks';
import type { Running } from '@/components/workbench/live/use-running';
import { useSelection } from '@/components/workbench/use-selection';
import { AllocationCharts } from './charts/allocation-charts';
import { withFixedSplit } from './charts/fixed-split';
import { useAllocations, type Allocations } from './charts/use-allocations';
import { Demands } from './demands';
import { Negotiator } from './negotiator';
import type { Subtree } from './subtree';
import { TreePane } from './tree/tree-pane';

interface SharingViewProps {
  subtree: Subtree;
  /** Stands in for the charts while the network does not run. */
  idle: ReactNode;
  /** The network's own samples, for those who may see them. */
  running?: Running;
  /** More for the side column. */
  children?: ReactNode;
}

/** The negotiator's figures or, where none is at work, those of the fixed split. */
function useAllocationsOf({ top, delegations }: Subtree, running?: Running): Allocations {
  const negotiated = useAllocations(top);
  const seconds = useRangeSeconds(ALLOCATION_SECONDS_KEPT);
  if (!running || !negotiated.samples || delegations.length > 0) return negotiated;
  const samples = withFixedSplit(
    negotiated.samples,
    lastSeconds(running.samples, seconds).filter(
      (one) => one.deploymentId === running.deploymentId,
    ),
    running.compilation.report.statements,
  );
  return { ...negotiated, samples, now: running.now && samples.at(-1) };
}

/** A subtree with its allocations, and the controls of the negotiator at its top. */
export function SharingView({ subtree, idle, running, children }: SharingViewProps): ReactNode {
  const allocations = useAllocationsOf(subtree, running);
  const marks = useMarks(running?.networkId);
  const { tenant } = useSelection();
  const selected = subtree.delegations.find(({ id }) => id === tenant);
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);
  const name = selected?.name ?? subtree.name;

  function charts(): ReactNode {
    if (selected?.state === 'void') {
      return (
        <Empty icon={Ban} title="This delegation is void">
          <p className="wrap-anywhere whitespace-pre-line first-letter:uppercase">
            {selected.reason}
          </p>
        </Empty>
      );
    }
    const of = selected?.id ?? subtree.top.delegationId;
    const tenants = [...(subtree.summary ? [subtree.summary] : []), ...subtree.delegations];
    const shown = { allocations, of, tenants, marks, toolbar };
    return idle || <AllocationCharts key={of} source={name} {...shown} />;
  }

  return (
    <div className="grid min-h-0 flex-1 grid-cols-[clamp(20rem,26vw,30rem)_minmax(0,1fr)] grid-rows-1 bg-panel">
      <div className="flex flex-col overflow-y-auto border-r *:shrink-0">
        <Negotiator subtree={subtree} />
        <Demands subtree={subtree} />
        {children}
      </div>
      <div className="flex flex-col">
        <TreePane subtree={subtree} selected={selected} now={idle ? undefined : allocations.now} />
        <section aria-label="Allocation and use" className="flex min-h-0 flex-1 flex-col">
          <PaneBar>
            <h2 className="truncate text-sm font-medium">
              Allocation and use <span className="font-normal text-muted">in {name}</span>
            </h2>
            <div ref={setToolbar} className="flex flex-1 items-center justify-end gap-2" />
          </PaneBar>
          {selected?.state === 'fallen-back' && (
            <Notice severity="warning" className="border-b">
              The tenant’s policy no longer holds, so its projection is in force: {selected.reason}
            </Notice>
          )}
          <div className="min-h-0 flex-1 overflow-y-auto">{charts()}</div>
        </section>
      </div>
    </div>
  );
}
