import { Ban } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Empty, Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { useSelection } from '@/components/workbench/use-selection';
import { AllocationCharts } from './charts/allocation-charts';
import { useAllocations } from './charts/use-allocations';
import { Demands } from './demands';
import { Negotiator } from './negotiator';
import type { Subtree } from './subtree';
import { TreePane } from './tree/tree-pane';

interface SharingViewProps {
  subtree: Subtree;
  /** Stands in for the charts while no negotiator runs. */
  idle: ReactNode;
  /** More for the side column. */
  children?: ReactNode;
}

/** A subtree with its allocations, and the controls of the negotiator at its top. */
export function SharingView({ subtree, idle, children }: SharingViewProps): ReactNode {
  const allocations = useAllocations(subtree.top);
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
    return idle || <AllocationCharts key={of} {...{ allocations, of, toolbar }} />;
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
