import { CornerDownRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NodeAllocation } from '@/lib/api/allocations';
import type { DelegationSummary } from '@/lib/api/delegations';
import { formatRate } from '@/lib/common/rates';
import type { Stance } from '@/lib/delegation/types';
import { formatMeasured, formatPercent } from '@/components/ui/format';
import { StandingBadge } from '../standing-badge';
import { SCHEMES } from '../words';

export const COLUMNS: [string, string?][] = [
  ['Name'],
  ['Owner', 'w-[12%]'],
  ['Standing', 'w-28'],
  ['Scheme', 'w-30 max-xl:hidden'],
  ['Share', 'w-21 text-right xl:w-34'],
  ['Allocated', 'w-23 text-right'],
  ['Used', 'w-23 text-right xl:w-38'],
  ['Actions', 'w-25 text-[0px]'],
];

/** Deeper nodes are indented no further, so that their names keep some room. */
const MAX_INDENT = 6;

function UseBar({ usedBps, allocatedBps }: NodeAllocation): ReactNode {
  if (usedBps === null || !allocatedBps) return null;
  return (
    <span aria-hidden className="h-1.5 w-12 shrink-0 rounded-full bg-line max-xl:hidden">
      <span
        className="block h-full rounded-full bg-accent"
        style={{ width: `${100 * Math.min(1, usedBps / allocatedBps)}%` }}
      />
    </span>
  );
}

interface TreeRowProps {
  name: string;
  depth: number;
  /** Absent for the network's own policy. */
  summary: DelegationSummary | undefined;
  stance: Stance;
  figures: NodeAllocation | undefined;
  selected: boolean;
  onSelect: () => void;
  /** Its actions. */
  children?: ReactNode;
}

export function TreeRow(props: TreeRowProps): ReactNode {
  const { name, depth, summary, stance, figures, selected, onSelect, children } = props;
  const capBps = figures?.shareBps ?? summary?.capBps;
  return (
    <tr
      onClick={onSelect}
      className={`h-8 cursor-pointer border-t *:truncate *:px-3 ${selected ? 'bg-accent-wash' : 'hover:bg-hover'}`}
    >
      <th scope="row" className={selected ? 'shadow-[inset_2px_0_var(--accent)]' : ''}>
        <span
          className="flex items-center gap-1.5"
          style={{ paddingLeft: 14 * Math.max(0, Math.min(depth, MAX_INDENT) - 1) }}
        >
          {depth > 0 && <CornerDownRight aria-hidden size={13} className="shrink-0 text-wire" />}
          <button aria-pressed={selected} title={name} className="truncate font-medium">
            {name}
          </button>
          <code
            title={summary?.predicate}
            className="w-0 flex-1 truncate pl-1 font-mono text-xs font-normal text-muted max-xl:hidden"
          >
            {summary?.predicate}
          </code>
        </span>
      </th>
      <td title={summary?.owner?.email}>
        {summary?.owner?.name ?? (
          <span className="text-muted">{summary ? 'Nobody' : 'Operators'}</span>
        )}
      </td>
      <td title={summary?.reason ?? undefined}>
        {summary && <StandingBadge state={summary.state} />}
      </td>
      <td className="normal-nums max-xl:hidden">
        {SCHEMES[stance.scheme].name}
        {stance.lends && <span className="text-muted">, lends</span>}
      </td>
      <td className="text-right">
        {summary && formatPercent(summary.share)}
        {capBps != null && (
          <span className={summary && 'max-xl:hidden'}>
            {summary && ' · '}
            {formatRate(capBps, 3)}
          </span>
        )}
      </td>
      <td className="text-right">{formatMeasured(figures?.allocatedBps)}</td>
      <td>
        <span className="flex items-center gap-2">
          {figures && <UseBar {...figures} />}
          <span className="flex-1 text-right">{formatMeasured(figures?.usedBps)}</span>
        </span>
      </td>
      <td className="px-1!" onClick={(event) => event.stopPropagation()}>
        <span className="flex justify-end">{children}</span>
      </td>
    </tr>
  );
}
