import { ChevronsDown, ChevronsUp } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { hasErrors, type Diagnostic } from '@/lib/common/diagnostic';
import { Badge } from '@/components/ui/badge';
import { IconButton } from '@/components/ui/button';
import { formatCount } from '@/lib/common/words';
import { Tab, TabList } from '@/components/ui/tabs';
import { AlertTable, isOpen } from './live/alerts';
import { LiveTab } from './live/live-tab';
import { MovedPaths } from './moved-paths';
import { Problems } from './problems';
import { ProductGraph } from './product-graph/product-graph';
import { select, useSelection } from './use-selection';
import { useWorkbench } from './use-workbench';

const TABS = [
  'statements',
  'links',
  'classes',
  'alerts',
  'functions',
  'product',
  'moved',
  'problems',
] as const;

/** The tabs below the map. */
export function Drawer({
  onPickProblem,
}: {
  onPickProblem: (diagnostic: Diagnostic) => void;
}): ReactNode {
  const {
    compiler,
    statement,
    alerts,
    live,
    problems: { diagnostics: problems },
  } = useWorkbench();
  const moved = compiler.current?.report?.bottleneck ? [] : (compiler.plan?.report.moved ?? []);
  const runsFunctions = live.running !== undefined && live.running.functions.length > 0;
  const selection = useSelection();
  const tabs = TABS.filter(
    (name) =>
      (name !== 'moved' || moved.length > 0) &&
      (name !== 'functions' || runsFunctions) &&
      (name !== 'alerts' || alerts.length > 0),
  );
  const tab = tabs.find((name) => name === selection.tab) ?? TABS[0];
  const openAlerts = alerts.filter(isOpen).length;
  const [tall, setTall] = useState(false);
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);

  function content(): ReactNode {
    if (tab === 'product') return <ProductGraph statement={statement} />;
    if (tab === 'moved') return <MovedPaths moved={moved} />;
    if (tab === 'alerts') return <AlertTable alerts={alerts} />;
    if (tab === 'problems') return <Problems diagnostics={problems} onPick={onPickProblem} />;
    return <LiveTab of={tab} toolbar={toolbar} />;
  }

  return (
    <Tabs.Root
      value={tab}
      onValueChange={(value) => select({ tab: value })}
      className={`flex shrink-0 flex-col border-t bg-panel ${tall ? 'h-[64%]' : 'h-[36%] min-h-64'}`}
    >
      <div className="flex shrink-0 flex-wrap items-center gap-x-2 border-b px-3 *:h-9.75">
        <TabList label="Details">
          <Tab value="statements">Statement rates</Tab>
          <Tab value="links">Link rates</Tab>
          <Tab value="classes">Classes and queues</Tab>
          {alerts.length > 0 && (
            <Tab value="alerts">
              Alerts {openAlerts > 0 && <Badge tone="bad">{openAlerts}</Badge>}
            </Tab>
          )}
          {runsFunctions && <Tab value="functions">Functions</Tab>}
          <Tab value="product">Product graph</Tab>
          {moved.length > 0 && (
            <Tab value="moved">
              Moved paths <Badge>{formatCount(moved.length)}</Badge>
            </Tab>
          )}
          <Tab value="problems">
            Problems{' '}
            {problems.length > 0 && (
              <Badge tone={hasErrors(problems) ? 'bad' : 'warn'}>{problems.length}</Badge>
            )}
          </Tab>
        </TabList>
        <div className="flex grow items-center gap-2">
          <div ref={setToolbar} className="flex flex-1 items-center justify-end gap-2" />
          <IconButton
            icon={tall ? ChevronsDown : ChevronsUp}
            label={tall ? 'Make this panel shorter' : 'Make this panel taller'}
            onClick={() => setTall(!tall)}
          />
        </div>
      </div>
      <Tabs.Content value={tab} className="min-h-0 flex-1 overflow-y-auto">
        {content()}
      </Tabs.Content>
    </Tabs.Root>
  );
}
