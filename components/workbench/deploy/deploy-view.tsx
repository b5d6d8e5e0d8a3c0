import { Tabs } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import { Badge } from '@/components/ui/badge';
import { PaneBar, Tab, TabList } from '@/components/ui/tabs';
import { AgentsView } from '../agents/agents-view';
import { WhatIfView } from '../failures/what-if-view';
import { select, useSelection } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { DriftView } from './drift-view';
import { DeploymentsView } from './history/deployments-view';

const SECTIONS = ['history', 'what-if', 'drift', 'agents'] as const;

export function DeployView(): ReactNode {
  const { network, compiler } = useWorkbench();
  const selection = useSelection();
  const section = SECTIONS.find((name) => name === selection.section) ?? SECTIONS[0];
  const drifted = (network.live && network.devices.drift?.nodes.length) ?? 0;
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);
  return (
    <Tabs.Root
      value={section}
      onValueChange={(value) => select({ section: value })}
      className="flex min-h-0 flex-1 flex-col bg-panel"
    >
      <PaneBar>
        <TabList label="Deployments">
          <Tab value="history">Deployments</Tab>
          <Tab value="what-if">What if</Tab>
          <Tab value="drift">
            Drift {drifted > 0 && <Badge tone="warn">{formatCount(drifted)}</Badge>}
          </Tab>
          <Tab value="agents">Agents</Tab>
        </TabList>
        <div ref={setToolbar} className="flex flex-1 items-center justify-end gap-2" />
      </PaneBar>
      <Tabs.Content value={section} className="min-h-0 flex-1 overflow-y-auto">
        {section === 'history' && <DeploymentsView network={network} toolbar={toolbar} />}
        {section === 'what-if' && (
          <WhatIfView networkId={network.id} plan={compiler.plan} toolbar={toolbar} />
        )}
        {section === 'drift' && <DriftView network={network} toolbar={toolbar} />}
        {section === 'agents' && (
          <AgentsView network={network} compilationId={compiler.plan?.id} toolbar={toolbar} />
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}
