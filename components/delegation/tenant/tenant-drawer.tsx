import { BellOff } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import type { DelegationView } from '@/lib/api/delegations';
import { Badge } from '@/components/ui/badge';
import { Moment } from '@/components/ui/moment';
import { Empty } from '@/components/ui/states';
import { ROW, Table } from '@/components/ui/table';
import { PaneBar, Tab, TabList } from '@/components/ui/tabs';
import { select, useSelection } from '@/components/workbench/use-selection';
import { AllocationCharts } from '../charts/allocation-charts';
import { useAllocations } from '../charts/use-allocations';
import { NetworkOff } from './network-off';
import { OwnRates } from './own-rates';

const TABS = ['statements', 'allocation', 'notices'] as const;

function Notices({ notices }: Pick<DelegationView, 'notices'>): ReactNode {
  if (notices.length === 0) {
    return (
      <Empty icon={BellOff} title="No notices">
        You are told here when a change above you sets your policy aside.
      </Empty>
    );
  }
  return (
    <Table label="Notices" columns={[['When', 'w-36'], ['Notice']]}>
      {notices.map(({ id, at, text }) => (
        <tr key={id} className={ROW}>
          <td className="text-muted">
            <Moment at={at} />
          </td>
          <td className="whitespace-pre-line">{text}</td>
        </tr>
      ))}
    </Table>
  );
}

interface PanelProps {
  view: DelegationView;
  toolbar: HTMLElement | null;
}

function OwnAllocation({ view, toolbar }: PanelProps): ReactNode {
  const { id, name, network, delegations } = view;
  const allocations = useAllocations({ networkId: network.id, delegationId: id });
  const tenants = [view, ...delegations];
  return <AllocationCharts oneRow of={id} source={name} {...{ allocations, tenants, toolbar }} />;
}

interface TenantDrawerProps {
  view: DelegationView;
  selected: string | undefined;
}

export function TenantDrawer({ view, selected }: TenantDrawerProps): ReactNode {
  const selection = useSelection();
  const tab = TABS.find((name) => name === selection.tab) ?? TABS[0];
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);

  function content(): ReactNode {
    if (tab === 'notices') return <Notices notices={view.notices} />;
    if (view.live.state === 'off') return <NetworkOff />;
    if (tab === 'allocation') return <OwnAllocation view={view} toolbar={toolbar} />;
    return <OwnRates view={view} selected={selected} toolbar={toolbar} />;
  }

  return (
    <Tabs.Root
      value={tab}
      onValueChange={(value) => select({ tab: value })}
      className="flex h-[33%] min-h-60 shrink-0 flex-col border-t bg-panel"
    >
      <PaneBar>
        <TabList label="Details">
          <Tab value="statements">Statement rates</Tab>
          <Tab value="allocation">Allocation and use</Tab>
          <Tab value="notices">
            Notices {view.notices.length > 0 && <Badge>{view.notices.length}</Badge>}
          </Tab>
        </TabList>
        <div ref={setToolbar} className="flex flex-1 items-center justify-end gap-2" />
      </PaneBar>
      <Tabs.Content value={tab} className="min-h-0 flex-1 overflow-y-auto">
        {content()}
      </Tabs.Content>
    </Tabs.Root>
  );
}
