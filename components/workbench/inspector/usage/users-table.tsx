import type { UseQueryResult } from '@tanstack/react-query';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import type { Direction, Part, StatementUse, Usage } from '@/lib/pipeline/usage';
import { hopsOfLinks } from '@/components/map/marks';
import { plural } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { useWorkbench } from '../../use-workbench';
import { InlineFailed, InlineLoading, Remark } from '../facts';
import { SelectionLink } from '../selection-link';
import { usePointing } from '../use-pointing';
import { useShownPlan } from '../use-shown-plan';
import { ClassRows, type Way } from './class-rows';
import { measureUse, type Sender } from './measured';
import { RateCells, USE_ROW } from './rate-cells';

const PAGE_SIZE = 6;

function StatementRows({ way, use }: { way: Way; use: StatementUse }): ReactNode {
  const { topology } = useWorkbench();
  const { name, classes, reservedBps, links } = use;
  const { measured } = way;
  const [isOpen, setOpen] = useState(false);
  const pointing = usePointing(() => ({ hops: hopsOfLinks(links, topology) }));
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  return (
    <>
      <tr className={`${USE_ROW} hover:bg-hover`} {...pointing}>
        <th scope="row" className="pl-1! text-left font-normal">
          <span className="flex items-center">
            <button
              aria-expanded={isOpen}
              aria-label={`Classes of ${name}`}
              title={plural(classes, 'class', 'classes')}
              className="grid size-6 shrink-0 place-items-center rounded text-muted hover:text-ink"
              onClick={() => setOpen(!isOpen)}
            >
              <Chevron aria-hidden size={13} />
            </button>
            <SelectionLink
              to={{ statement: name, src: undefined, dst: undefined, inspect: undefined }}
              title={name}
              className="truncate font-medium text-accent hover:underline"
            >
              {name}
            </SelectionLink>
            {classes > 1 && (
              <span className="pl-1.5 text-xs text-muted">×{formatCount(classes)}</span>
            )}
          </span>
        </th>
        <RateCells
          reservedBps={reservedBps}
          measuredBps={measured && (reservedBps > 0 ? measured.ofStatement(name) : null)}
        />
      </tr>
      {isOpen && <ClassRows way={way} statement={name} />}
    </>
  );
}

function Rows({ way, uses, label }: { way: Way; uses: StatementUse[]; label: string }): ReactNode {
  const page = usePage(uses, PAGE_SIZE);
  const { measured } = way;
  return (
    <>
      <table
        aria-label={label}
        className="w-full table-fixed text-right text-sm whitespace-nowrap figures"
      >
        <thead className="text-xs text-muted">
          <tr className={`${USE_ROW} *:font-normal`}>
            <th className="pl-3! text-left">Statement</th>
            <th className={measured ? 'w-17' : 'w-20'}>Reserved</th>
            {measured && <th className="w-20">Measured</th>}
          </tr>
        </thead>
        <tbody>
          {page.items.map((use) => (
            <StatementRows key={`${way.plan.compilationId} ${use.name}`} way={way} use={use} />
          ))}
        </tbody>
        {measured && uses.some(({ reservedBps }) => reservedBps === 0) && (
          <tfoot>
            <tr className={USE_ROW}>
              <th
                scope="row"
                title="Statements with no guarantee share one queue, and are measured together."
                className="truncate pl-7! text-left font-normal text-muted"
              >
                Best effort
              </th>
              <RateCells reservedBps={0} measuredBps={measured.bestEffort} />
            </tr>
          </tfoot>
        )}
      </table>
      <Pager page={page} of="statements" />
    </>
  );
}

interface UsersTableProps {
  usage: UseQueryResult<Usage>;
  part: Part;
  direction: Direction;
  /** The directions of links that make up this direction of the part. */
  senders: Sender[];
  label: string;
}

/** The statements that go one way through a link or a node, each of which opens into its classes. */
export function UsersTable({ usage, part, direction, senders, label }: UsersTableProps): ReactNode {
  const { topology, now, deployed } = useWorkbench();
  const plan = useShownPlan();
  if (!plan) return <Remark>Its users are listed once the policy compiles.</Remark>;
  if (usage.isError) return <InlineFailed error={usage.error} retry={usage.refetch} />;
  const uses = usage.data?.[direction];
  if (!uses) return <InlineLoading>Finding who uses it</InlineLoading>;
  if (uses.length === 0) return <Remark>No statement goes this way.</Remark>;
  // Under another plan, the same names may take other paths.
  const measured = deployed && now && measureUse(now, topology, senders);
  return <Rows way={{ plan, part, direction, measured }} uses={uses} label={label} />;
}
