import { Tabs } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import { Badge } from '@/components/ui/badge';
import { PaneBar, Tab, TabList } from '@/components/ui/tabs';
import { AgentsView } from '../agents/agents-view';
import { WhatIfView } from '../failures/what-if-view';
import { select, useSelection } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { DriftView } from './drift/drift-view';
import { countDrifted } from './drift/readings';
import { AuditLog } from './history/audit-log';
import { HistoryView } from './history/history-view';
import { Overview } from './lifecycle/overview';
import { SECTION_KEYS, SECTIONS } from './sections';

export function DeployView(): ReactNode {
  const { network, compiler } = useWorkbench();
  const selection = useSelection();
  const section = SECTION_KEYS.find((key) => key === selection.section) ?? 'history';
  const drifted = countDrifted(network);
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);
  return (
    <>
      <Overview />
      <Tabs.Root
        value={section}
        onValueChange={(value) => select({ section: value })}
        className="flex min-h-0 flex-1 flex-col bg-panel"
      >
        <PaneBar>
          <TabList label="Deployments">
            {SECTION_KEYS.map((key) => (
              <Tab key={key} value={key}>
                {SECTIONS[key]}{' '}
                {key === 'drift' && drifted > 0 && (
                  <Badge tone="warn">{formatCount(drifted)}</Badge>
                )}
              </Tab>
            ))}
          </TabList>
          <div ref={setToolbar} className="flex min-w-0 flex-1 items-center justify-end gap-2" />
        </PaneBar>
        <Tabs.Content value={section} className="min-h-0 flex-1 overflow-y-auto">
          {section === 'history' && <HistoryView />}
          {section === 'what-if' && <WhatIfView />}
          {section === 'drift' && <DriftView toolbar={toolbar} />}
          {section === 'agents' && (
            <AgentsView network={network} compilationId={compiler.plan?.id} toolbar={toolbar} />
          )}
          {section === 'audit' && <AuditLog networkId={network.id} />}
        </Tabs.Content>
      </Tabs.Root>
    </>
  );
}
