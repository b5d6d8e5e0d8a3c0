import { Columns3, Pin } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Alternative } from '@/lib/api/inspection';
import type { Objective } from '@/lib/compiler/options';
import { useMayChangeNetworks } from '@/components/account/caller';
import { api } from '@/components/client/api';
import { networkKey, useAction } from '@/components/client/queries';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import type { Planned } from '../compile/use-compiler';
import { PairChoice } from '../inspector/statement-path';
import { select, useSelection } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { ComparisonTable } from './comparison-table';
import { StatementChoice } from './statement-choice';
import { useAlternativeViews } from './use-alternative-views';
import { useComparison } from './use-comparison';

const close = (): void => select({ compare: undefined });

function Placeholder({ children }: { children: ReactNode }): ReactNode {
  return <div className="h-80 border-t">{children}</div>;
}

function Compared({ plan }: { plan: Planned }): ReactNode {
  const { network, topology, compiler } = useWorkbench();
  const mayChange = useMayChangeNetworks();
  const ref = { networkId: network.id, compilationId: plan.id };
  const { alternatives, error, retry } = useComparison(ref);
  const use = useAction(networkKey(network.id), (objective: Objective) =>
    api.compile(network.id, { objective, reoptimize: true }).then(close),
  );

  const { statement, src, dst } = useSelection();
  const { statements } = plan.report;
  const guaranteed = useMemo(() => statements.filter(({ minBps }) => minBps > 0), [statements]);
  const named = statements.find(({ name }) => name === statement);
  const chosen = named ?? guaranteed[0];
  const pair = named && src && dst ? { src, dst } : undefined;
  const views = useAlternativeViews(ref, alternatives ?? [], chosen.name, pair);
  const view = views.find(({ data }) => data)?.data;

  if (error || !alternatives?.length) {
    return (
      <Placeholder>
        {error ? (
          <Failed title="The objectives could not be compared" error={error} retry={retry} />
        ) : alternatives ? (
          <Empty
            icon={Columns3}
            title="Not compared yet"
            action={mayChange ? <Button onClick={retry}>Compare</Button> : undefined}
          >
            {!mayChange && 'An operator can ask for the comparison, by opening it.'}
          </Empty>
        ) : (
          <Loading>Loading the comparison</Loading>
        )}
      </Placeholder>
    );
  }

  const isCurrent = plan.id === compiler.current?.id;
  function choice({ objective, isOwn, outcome }: Alternative): ReactNode {
    if (isOwn) return <Badge>In use</Badge>;
    if (!mayChange) return null;
    return (
      <Button
        disabled={!outcome || !isCurrent || use.isPending}
        busy={use.isPending && use.variables === objective}
        onClick={() => use.mutate(objective)}
      >
        Use this one
      </Button>
    );
  }

  return (
    <>
      {use.error && <Notice severity="error">{use.error.message}</Notice>}
      {!isCurrent && (
        <Notice severity="warning" className="px-5!">
          These plans are of revision {plan.policyRevision}, which is not the text in the editor.
        </Notice>
      )}
      <div className="flex items-center gap-2 px-5 pb-3 text-sm">
        <span className="shrink-0 text-muted">Show the path of</span>
        <StatementChoice guaranteed={guaranteed} chosen={chosen} />
        {view?.selected && view.classes > 1 && (
          <div className="w-56">
            <PairChoice view={view} route={view.selected.route} />
          </div>
        )}
        {chosen.minBps === 0 && (
          <span className="truncate text-muted">
            It has no guarantee, so no objective moves it.
          </span>
        )}
        {plan.report.moved && (
          <span className="ml-auto flex shrink-0 items-center gap-1.5 text-muted">
            <Pin aria-hidden size={14} /> None of these keeps the deployed paths
          </span>
        )}
      </div>
      <ComparisonTable {...{ alternatives, views, topology, retry, choice }} />
    </>
  );
}

function Body(): ReactNode {
  const { plan, busy, current } = useWorkbench().compiler;
  const isInfeasible = current?.report?.status === 'infeasible';
  if (plan && plan.report.counts.guaranteed > 0 && !isInfeasible)
    return <Compared key={plan.id} plan={plan} />;
  const reason = isInfeasible
    ? 'The policy does not fit this network under any objective.'
    : plan
      ? 'An objective chooses the paths of guarantees, and this policy has none. Add one with min(…).'
      : 'The objectives can be compared once the policy compiles.';
  return (
    <Placeholder>
      {busy ? (
        <Loading>Compiling</Loading>
      ) : (
        <Empty icon={Columns3} title="Nothing to compare">
          {reason}
        </Empty>
      )}
    </Placeholder>
  );
}

export function CompareDialog(): ReactNode {
  return (
    <Dialog
      wide
      title="Compare the objectives"
      description="Each chooses the paths of the guarantees in its own way. Nothing changes until you use one."
      onClose={close}
    >
      <Body />
    </Dialog>
  );
}
