import type { UseQueryResult } from '@tanstack/react-query';
import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatGap } from '@/lib/api/gap';
import type { Alternative } from '@/lib/api/inspection';
import type { Objective } from '@/lib/compiler/options';
import type { Outcome } from '@/lib/pipeline/outcome';
import type { StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';
import { Badge } from '@/components/ui/badge';
import { OBJECTIVE_NAMES } from '../compile/describe';
import { AlternativeMap } from './alternative-map';
import { markBest, MEASURES } from './figures';

const AIMS: Record<Objective, string> = {
  shortest: 'Reserves the least in all',
  'min-max-ratio': 'Keeps the fullest link emptiest',
  'min-max-reserved': 'Loses the least if one link fails',
};

const ROW = 'border-t *:px-3 *:py-1.25 [&>td]:border-l';
const TERM = 'pl-5! text-left align-top font-normal text-muted';
const UNKNOWN = <span className="text-muted">–</span>;

function describeProof({ status, objective: { value, bound } }: Outcome): string {
  if (status === 'optimal') return 'Optimal';
  return ['Feasible', formatGap(value ?? 0, bound)].filter(Boolean).join(' · ');
}

function Path({ view }: { view: UseQueryResult<StatementView> }): ReactNode {
  if (view.isError) return <span role="alert">{view.error.message}</span>;
  if (!view.data) return UNKNOWN;
  const path = view.data.selected?.route.path.join(' → ') ?? 'None';
  return (
    <span title={path} className="line-clamp-3 wrap-anywhere">
      {path}
    </span>
  );
}

interface ComparisonTableProps {
  alternatives: Alternative[];
  /** The chosen statement under each. */
  views: UseQueryResult<StatementView>[];
  topology: Topology;
  retry(): void;
  /** What goes at the foot of each column. */
  choice(alternative: Alternative): ReactNode;
}

/** A column for each objective: its map, the path on it, and its figures. */
export function ComparisonTable(props: ComparisonTableProps): ReactNode {
  const { alternatives, views, topology, retry, choice } = props;
  const cells = (cell: (alternative: Alternative, index: number) => ReactNode, className = '') =>
    alternatives.map((alternative, index) => (
      <td key={alternative.objective} className={className}>
        {cell(alternative, index)}
      </td>
    ));

  return (
    <table aria-label="Objectives" className="w-full table-fixed text-sm figures">
      <thead>
        <tr className="border-t *:px-3 *:py-2">
          <td className="w-33" />
          {alternatives.map(({ objective }) => (
            <th key={objective} scope="col" className="border-l text-left">
              <span className="block text-base font-semibold">{OBJECTIVE_NAMES[objective]}</span>{' '}
              <span className="font-normal text-muted">{AIMS[objective]}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        <tr className={ROW}>
          <th scope="row" className={`${TERM} pt-2.5!`}>
            Reserved load
          </th>
          {cells(
            (alternative, index) => (
              <div className="h-[clamp(11rem,100dvh-33rem,19rem)] overflow-auto bg-canvas">
                <AlternativeMap
                  {...{ alternative, topology, retry }}
                  statement={views[index].data}
                />
              </div>
            ),
            'p-0!',
          )}
        </tr>
        <tr className={ROW}>
          <th scope="row" className={TERM}>
            Path
          </th>
          {cells(
            (_, index) => (
              <Path view={views[index]} />
            ),
            'align-top',
          )}
        </tr>
        {MEASURES.map(({ key, title, meaning, format }) => {
          const best = markBest(alternatives.map(({ outcome }) => outcome?.figures[key]));
          return (
            <tr key={key} className={ROW}>
              <th scope="row" title={meaning} className={TERM}>
                {title}
              </th>
              {cells(({ outcome }, index) => (
                <span className="flex items-center gap-2">
                  <span className={`w-22 text-right ${best[index] ? 'font-semibold' : ''}`}>
                    {outcome ? format(outcome.figures[key]) : UNKNOWN}
                  </span>{' '}
                  {best[index] && (
                    <Badge tone="accent">
                      <Check
                        aria-hidden
                        size={11}
                        strokeWidth={3}
                        className="mr-0.5 -mt-px inline"
                      />
                      Best
                    </Badge>
                  )}
                </span>
              ))}
            </tr>
          );
        })}
      </tbody>
      <tfoot>
        <tr className={`${ROW} *:py-2.5!`}>
          <td className="border-l-0!" />
          {cells((alternative) => (
            <span className="flex h-7 items-center justify-between gap-2">
              <span className="truncate text-muted">
                {alternative.outcome && describeProof(alternative.outcome)}
              </span>{' '}
              {choice(alternative)}
            </span>
          ))}
        </tr>
      </tfoot>
    </table>
  );
}
