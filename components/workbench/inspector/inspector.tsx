import { ListTree } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { plural } from '@/components/ui/format';
import { Empty, Loading } from '@/components/ui/states';
import { PaneBar, Tab, TabList } from '@/components/ui/tabs';
import { select, useSelection } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { BottleneckFacts } from './bottleneck-facts';
import { ConfigDialog } from './configs/config-dialog';
import { LinkFacts } from './link-facts';
import { NodeFacts } from './node-facts';
import { NodeFinder } from './node-finder';
import { StatementList } from './statement-list';
import { StatementPath } from './statement-path';
import { useInspectorCommands } from './use-inspector-commands';

function Statements(): ReactNode {
  const { topology, compiler, statement } = useWorkbench();
  const { plan, current, busy } = compiler;
  const bottleneck = current?.report?.bottleneck;
  if (bottleneck) return <BottleneckFacts bottleneck={bottleneck} topology={topology} />;
  if (!plan && busy) return <Loading>Compiling</Loading>;
  if (!plan || !statement) {
    return (
      <Empty icon={ListTree} title="No statements yet">
        They are listed here, with their paths, once the policy compiles.
      </Empty>
    );
  }
  const { classes, rules, queues } = plan.report.counts;
  return (
    <>
      <StatementList statements={plan.report.statements} selected={statement.report} />
      <div className="min-h-24 flex-1 overflow-y-auto">
        <StatementPath statement={statement} topology={topology} />
      </div>
      <EarlierPlan />
      <p className="border-t px-3 py-1.5 text-xs text-muted figures">
        {plural(classes, 'traffic class', 'traffic classes')} · {plural(rules, 'rule')} ·{' '}
        {plural(queues, 'queue')}
      </p>
    </>
  );
}

function Parts(): ReactNode {
  const { topology, picked } = useWorkbench();
  const node = topology.nodes.find(({ name }) => name === picked.node);
  if (node) return <NodeFacts key={node.name} node={node} />;
  if (picked.link === undefined) return <NodeFinder topology={topology} />;
  return <LinkFacts key={picked.link} index={picked.link} />;
}

function OpenConfig({ name }: { name: string }): ReactNode {
  const { topology, picked } = useWorkbench();
  const node = topology.nodes.find((each) => each.name === picked.node);
  if (node) return <ConfigDialog nodes={[node.name]} name={name} />;
  if (picked.link === undefined) return null;
  const { a, b } = topology.links[picked.link];
  return <ConfigDialog nodes={[a, b]} name={name} />;
}

function EarlierPlan(): ReactNode {
  const { plan, current } = useWorkbench().compiler;
  if (!plan || plan.id === current?.id) return null;
  return (
    <p className="shrink-0 border-t bg-hover px-3 py-1.5 text-xs text-muted figures">
      From an earlier compilation, of revision {plan.policyRevision}
    </p>
  );
}

export function Inspector(): ReactNode {
  const { inspect, config, node, link } = useSelection();
  useInspectorCommands();
  return (
    <Tabs.Root
      asChild
      value={inspect === 'topology' ? inspect : 'statements'}
      onValueChange={(value) => select({ inspect: value === 'topology' ? value : undefined })}
    >
      <aside aria-label="Inspector" className="flex flex-col border-l bg-panel">
        <PaneBar>
          <TabList label="Inspect">
            <Tab value="statements">Statements</Tab>
            <Tab value="topology">Topology</Tab>
          </TabList>
        </PaneBar>
        <Tabs.Content value="statements" className="flex min-h-0 flex-1 flex-col overflow-y-auto">
          <Statements />
        </Tabs.Content>
        <Tabs.Content value="topology" className="flex min-h-0 flex-1 flex-col">
          {/* Keyed, so that each part opens at its top. */}
          <div key={`${node} ${link}`} className="min-h-0 flex-1 overflow-y-auto pb-2">
            <Parts />
          </div>
          {(node ?? link) !== undefined && <EarlierPlan />}
        </Tabs.Content>
        {config !== undefined && <OpenConfig name={config} />}
      </aside>
    </Tabs.Root>
  );
}
