import type { ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import type { Affected as Classes, LinkFailure } from '@/lib/pipeline/what-if/report';
import { Badge } from '@/components/ui/badge';
import { Pager, usePage } from '@/components/ui/pager';
import { ROW, Table } from '@/components/ui/table';
import { countClasses } from '../deploy/words';
import { Affected } from './affected';

export const isCostly = ({ cutOff, unguaranteed }: LinkFailure): boolean =>
  cutOff.count + unguaranteed.count > 0;

/** The worst first, but a host's only link after other losses, as no policy can help it. */
function byCost(a: LinkFailure, b: LinkFailure): number {
  return (
    Number(isCostly(b)) - Number(isCostly(a)) ||
    Number(a.isolatesHost) - Number(b.isolatesHost) ||
    b.cutOff.count - a.cutOff.count ||
    b.unguaranteed.count - a.unguaranteed.count ||
    b.moved.guaranteed - a.moved.guaranteed
  );
}

const NONE = <span className="text-muted">None</span>;

function Loss({ classes, tone }: { classes: Classes; tone: 'bad' | 'warn' }): ReactNode {
  if (classes.count === 0) return NONE;
  return (
    <div className="flex flex-wrap items-start gap-x-2">
      <span className="min-w-18">
        <Badge tone={tone}>{countClasses(classes.count)}</Badge>
      </span>
      <Affected {...classes} />
    </div>
  );
}

/** For a table with a map beside it. Links are known by their indexes. */
export interface Picking {
  picked?: number;
  onPick?: (link: number) => void;
}

export function WhatIfTable({
  failures,
  picked,
  onPick,
}: Picking & { failures: LinkFailure[] }): ReactNode {
  const Name = onPick ? 'button' : 'span';
  const rows = failures.toSorted(byCost);
  const isPicked = ({ link }: LinkFailure): boolean => link === picked;
  const page = usePage(rows, 50, rows.findIndex(isPicked));
  return (
    <>
      <Table
        label="What each link's failure would cost"
        columns={[
          ['If this link fails', 'w-1/5'],
          ['Cut off'],
          ['Would lose their guarantee'],
          ['Guaranteed moved', 'w-22 text-right'],
          ['Best effort moved', 'w-22 text-right'],
        ]}
      >
        {page.items.map((failure) => (
          <tr
            key={failure.link}
            onClick={() => onPick?.(failure.link)}
            className={`${ROW} ${isPicked(failure) ? 'bg-accent-wash' : onPick ? 'cursor-pointer hover:bg-hover' : ''}`}
          >
            <th scope="row" className="font-normal">
              <Name className="mr-1 text-left font-medium">
                {failure.a} – {failure.b}
              </Name>{' '}
              {failure.isolatesHost && <Badge>Host’s only link</Badge>}
            </th>
            <td>
              <Loss classes={failure.cutOff} tone="bad" />
            </td>
            <td>
              <Loss classes={failure.unguaranteed} tone="warn" />
              {!failure.proven && <p className="text-muted">A longer search might keep more.</p>}
            </td>
            <td className="text-right">{formatCount(failure.moved.guaranteed)}</td>
            <td className="text-right">{formatCount(failure.moved.bestEffort)}</td>
          </tr>
        ))}
      </Table>
      <Pager page={page} of="links" />
    </>
  );
}
