import { ChevronsDown, ChevronsUp } from 'lucide-react';
import dynamic from 'next/dynamic';
import { Tabs } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { hasErrors, type Diagnostic } from '@/lib/common/diagnostic';
import { useCommands } from '@/components/palette/use-commands';
import { Badge } from '@/components/ui/badge';
import { IconButton } from '@/components/ui/button';
import { Loading } from '@/components/ui/states';
import { Tab, TabList } from '@/components/ui/tabs';
import { DrawerHandle, HEIGHTS, useDrawerHeight } from './drawer-handle';
import { AlertTable, isOpen } from './live/alerts';
import { LiveTab } from './live/live-tab';
import { useLiveTabs } from './live/live-tabs';
import { MovedPaths } from './moved-paths';
import { Problems } from './problems';
import { ProductGraph } from './product-graph/product-graph';
import { select, useSelection } from './use-selection';
import { useWorkbench } from './use-workbench';

const TraceTab = dynamic(async () => (await import('./trace/trace-tab')).TraceTab, {
  loading: () => <Loading>Loading</Loading>,
});

interface DrawerProps {
  onPickProblem: (diagnostic: Diagnostic) => void;
}

interface DrawerTab {
  /** Its name in the address. */
  value: string;
  title: string;
  badge?: ReactNode;
  content: ReactNode;
}

/** Long counts would push the last tab out of a narrow window. */
function Count({ of, tone }: { of: number; tone?: 'warn' | 'bad' }): ReactNode {
  return of > 0 && <Badge tone={tone}>{of > 99 ? '99+' : of}</Badge>;
}

function useTabs(toolbar: HTMLElement | null, { onPickProblem }: DrawerProps): DrawerTab[] {
  const {
    compiler,
    statement,
    alerts,
    live,
    problems: { diagnostics },
  } = useWorkbench();
  const extraLiveTabs = useLiveTabs();
  const moved = compiler.current?.report?.bottleneck ? [] : (compiler.plan?.report.moved ?? []);
  const liveTab = (value: Parameters<typeof LiveTab>[0]['of'], title: string): DrawerTab => ({
    value,
    title,
    content: <LiveTab of={value} toolbar={toolbar} />,
  });
  return [
    liveTab('statements', 'Statement rates'),
    liveTab('links', 'Link rates'),
    ...extraLiveTabs.map(({ value, label }) => liveTab(value, label)),
    liveTab('classes', 'Classes and queues'),
    alerts.length > 0 && {
      value: 'alerts',
      title: 'Alerts',
      badge: <Count of={alerts.filter(isOpen).length} tone="bad" />,
      content: <AlertTable alerts={alerts} />,
    },
    !!live.running?.functions.length && liveTab('functions', 'Functions'),
    { value: 'product', title: 'Product graph', content: <ProductGraph statement={statement} /> },
    { value: 'trace', title: 'Trace', content: <TraceTab /> },
    moved.length > 0 && {
      value: 'moved',
      title: 'Moved paths',
      badge: <Count of={moved.length} />,
      content: <MovedPaths moved={moved} />,
    },
    {
      value: 'problems',
      title: 'Problems',
      badge: <Count of={diagnostics.length} tone={hasErrors(diagnostics) ? 'bad' : 'warn'} />,
      content: <Problems diagnostics={diagnostics} onPick={onPickProblem} />,
    },
  ].filter((tab) => tab !== false);
}

/** The tabs below the map. */
export function Drawer(props: DrawerProps): ReactNode {
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null);
  const tabs = useTabs(toolbar, props);
  const selection = useSelection();
  const tab = tabs.find(({ value }) => value === selection.tab) ?? tabs[0];
  const [height, resize] = useDrawerHeight();
  const isTall = height > (HEIGHTS.usual + HEIGHTS.tall) / 2;
  const toggle = (): void => resize(isTall ? HEIGHTS.usual : HEIGHTS.tall);
  useCommands(() => [
    ...tabs.map(({ value, title }) => ({
      group: 'Views',
      title: `Show ${title}`,
      run: () => select({ view: undefined, tab: value }),
    })),
    { group: 'Views', title: `Make the lower panel ${isTall ? 'shorter' : 'taller'}`, run: toggle },
  ]);

  return (
    <Tabs.Root
      value={tab.value}
      onValueChange={(value) => select({ tab: value })}
      style={{ height: `${height}%` }}
      className={`relative flex shrink-0 flex-col border-t bg-panel ${height === HEIGHTS.usual ? 'min-h-64' : ''}`}
    >
      <DrawerHandle height={height} onResize={resize} />
      <div className="flex shrink-0 border-b pr-2 pl-3">
        {/* The toolbar takes a row of its own where it does not fit beside the tabs. */}
        <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-2 *:h-9.75">
          <TabList label="Details">
            {tabs.map(({ value, title, badge }) => (
              <Tab key={value} value={value}>
                {title} {badge}
              </Tab>
            ))}
          </TabList>
          <div
            ref={setToolbar}
            className="flex max-w-full grow items-center justify-end gap-2 pr-1 empty:hidden"
          />
        </div>
        <div className="flex h-9.75 items-center">
          <IconButton
            icon={isTall ? ChevronsDown : ChevronsUp}
            label={`Make this panel ${isTall ? 'shorter' : 'taller'}`}
            onClick={toggle}
          />
        </div>
      </div>
      <Tabs.Content value={tab.value} className="min-h-0 flex-1 overflow-y-auto">
        {tab.content}
      </Tabs.Content>
    </Tabs.Root>
  );
}
