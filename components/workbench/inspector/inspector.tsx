import { ListTree } from 'lucide-react';
import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { plural } from '@/components/ui/format';
import { Empty, Loading } from '@/components/ui/states';
import { PaneBar, Tab, TabList } from '@/components/ui/tabs';
import { LinkState } from '../failures/link-state';
import { useReplan } from '../failures/use-replan';
import { select, useSelection } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { BottleneckFacts } from './bottleneck-facts';
import { NodeFinder } from './node-finder';
import { LinkFacts, NodeFacts } from './part-facts';
import { StatementList } from './statement-list';
import { StatementPath } from './statement-path';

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
      {plan.id !== current?.id && (
        <p className="border-t bg-hover px-3 py-1.5 text-xs text-muted figures">
          From an earlier compilation, of revision {plan.policyRevision}
        </p>
      )}
      <p className="border-t px-3 py-1.5 text-xs text-muted figures">
        {plural(classes, 'traffic class', 'traffic classes')} · {plural(rules, 'rule')} ·{' '}
        {plural(queues, 'queue')}
      </p>
    </>
  );
}

function Parts(): ReactNode {
  const { network, deployed, topology, compiler, picked, now } = useWorkbench();
  const replan = deployed?.replan;
  const replanned = useReplan(network.id, replan).data?.report ?? undefined;
  const node = topology.nodes.find(({ name }) => name === picked.node);
  if (node) return <NodeFacts key={node.name} node={node} topology={topology} />;
  if (picked.link === undefined) return <NodeFinder topology={topology} />;
  return (
    <LinkFacts
      link={topology.links[picked.link]}
      index={picked.link}
      report={replan ? replanned : compiler.plan?.report}
      now={now}
    >
      <LinkState key={picked.link} network={network} index={picked.link} />
    </LinkFacts>
  );
}

export function Inspector(): ReactNode {
  const { inspect } = useSelection();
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
        <Tabs.Content value="topology" className="min-h-0 flex-1 overflow-y-auto pb-2">
          <Parts />
        </Tabs.Content>
      </aside>
    </Tabs.Root>
  );
}
