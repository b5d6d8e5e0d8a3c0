import { Ban, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import type { RouteReport, StatementReport } from '@/lib/pipeline/report';
import type { StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';
import { NodeGlyph } from '@/components/map/node-glyph';
import { Badge } from '@/components/ui/badge';
import { Select } from '@/components/ui/fields';
import { formatCount } from '@/lib/common/words';
import { plural } from '@/components/ui/format';
import { Empty, Failed, Loading } from '@/components/ui/states';
import type { SelectedStatement } from '../compile/use-statement';
import { select, selectPart } from '../use-selection';
import { Heading, ROW_BUTTON } from './facts';

export function PairChoice({
  view,
  route,
}: {
  view: StatementView;
  route: RouteReport;
}): ReactNode {
  const isChosen = ({ src, dst }: RouteReport): boolean => src === route.src && dst === route.dst;
  const pairs = view.routes.some(isChosen) ? view.routes : [route, ...view.routes];
  return (
    <Select
      aria-label="Host pair"
      value={pairs.findIndex(isChosen)}
      onChange={({ target }) => {
        const { src, dst } = pairs[Number(target.value)];
        select({ statement: view.name, src, dst });
      }}
    >
      {pairs.map(({ src, dst }, index) => (
        <option key={index} value={index}>
          {src} → {dst}
        </option>
      ))}
      {view.classes > pairs.length && (
        <option disabled>{formatCount(view.classes - pairs.length)} more are not listed</option>
      )}
    </Select>
  );
}

/** The functions applied at each step of the path, which may visit a location twice. */
function functionsByStep({
  productGraph,
  route,
}: NonNullable<StatementView['selected']>): string[][] {
  const steps = route.path.map((): string[] => []);
  let step = 0;
  for (const index of productGraph.chosen) {
    const edge = productGraph.edges[index];
    if (edge.link !== undefined) step++;
    if (edge.function !== undefined) steps[step].push(edge.function);
  }
  return steps;
}

/** A statement's rates are for all its pairs together, which is easily taken for a rate for each. */
function describeSplit({ minBps, maxBps }: StatementReport): string {
  const guarantee = minBps > 0 && `Its pairs share the guarantee of ${formatRate(minBps)}.`;
  const cap =
    maxBps !== undefined && `Each sender gets a part of the cap of ${formatRate(maxBps)}.`;
  return [guarantee, cap].filter(Boolean).join(' ');
}

interface StatementPathProps {
  statement: SelectedStatement;
  topology: Topology;
}

export function StatementPath({
  statement: { report, view },
  topology,
}: StatementPathProps): ReactNode {
  if (report.drops) {
    return (
      <Empty icon={Ban} title="No path">
        Its packets are dropped.
      </Empty>
    );
  }
  if (view.isError)
    return <Failed title="The paths did not load" error={view.error} retry={view.refetch} />;
  if (!view.data) return <Loading>Loading the paths</Loading>;
  if (!view.data.selected) {
    return (
      <Empty icon={Unlink} title="No path">
        {topology.nodes.filter(({ kind }) => kind === 'host').length < 2
          ? 'Traffic runs between hosts, and this network has fewer than two. Add some under Draw.'
          : 'It carries traffic between no pair of hosts, or links that are down have cut it off.'}
      </Empty>
    );
  }
  const { route } = view.data.selected;
  const functions = functionsByStep(view.data.selected);
  return (
    <div className="pb-2">
      <Heading>
        <span className="flex-1">Path of {view.data.name}</span>
        <span className="shrink-0 font-normal figures">
          {plural(route.links.length, 'hop')} ·{' '}
          {route.minBps > 0 ? `${formatRate(route.minBps)} reserved` : 'best effort'}
        </span>
      </Heading>
      {view.data.classes > 1 && (
        <div className="px-3 pb-2">
          <PairChoice view={view.data} route={route} />
          <p className="text-xs text-muted not-empty:mt-1.5">{describeSplit(report)}</p>
        </div>
      )}
      <ol aria-label="Path">
        {route.path.map((name, step) => (
          <li key={step} className="relative">
            <button className={ROW_BUTTON} onClick={() => selectPart({ node: name })}>
              <NodeGlyph
                kind={topology.nodes.find((node) => node.name === name)?.kind ?? 'switch'}
              />
              <span className="truncate">{name}</span>
              {functions[step].map((applied, index) => (
                <Badge key={index} tone="accent">
                  {applied}
                </Badge>
              ))}
            </button>
            {step > 0 && (
              <span className="absolute -top-1.5 left-4.5 h-3 w-0.5 rounded bg-accent" />
            )}
          </li>
        ))}
      </ol>
    </div>
  );
}
