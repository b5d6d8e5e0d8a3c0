import type { ReactNode } from 'react';
import type { Drift, NodeDrift } from '@/lib/api/deployments';
import { capitalized } from '@/lib/common/words';
import { Badge } from '@/components/ui/badge';
import { plural } from '@/components/ui/format';
import { Moment } from '@/components/ui/moment';
import { Pager, usePage } from '@/components/ui/pager';
import { Notice, SeverityIcon } from '@/components/ui/states';
import { ROW, Table } from '@/components/ui/table';

const TONES = { missing: 'bad', changed: 'warn', extra: 'plain' } as const;

function Differences({ drift: { differences, count, error } }: { drift: NodeDrift }): ReactNode {
  return (
    <ul className="grid gap-1">
      {error && (
        <li className="flex gap-1.5 whitespace-pre-line">
          <SeverityIcon severity="error" /> {capitalized(error)}
        </li>
      )}
      {differences.map(({ part, kind, text }, index) => (
        <li key={index} className="grid grid-cols-[4.5rem_4.5rem_minmax(0,1fr)] items-baseline">
          <span>
            <Badge tone={TONES[kind]}>{capitalized(kind)}</Badge>
          </span>
          <span className="text-muted capitalize">{part}</span>
          <code className="font-mono text-xs">{text}</code>
        </li>
      ))}
      {count > differences.length && (
        <li className="text-muted">
          {plural(count - differences.length, 'difference is', 'differences are')} not listed
        </li>
      )}
    </ul>
  );
}

export function DriftTable({ nodes, checkedAt }: Drift): ReactNode {
  const page = usePage(nodes, 25);
  return (
    <>
      <Notice severity="warning" className="border-b">
        {plural(nodes.length, 'node differs', 'nodes differ')} from what was deployed, or could not
        be read, as of <Moment at={checkedAt} />.
      </Notice>
      <Table label="Drift" columns={[['Node', 'w-1/7'], ['Differences']]}>
        {page.items.map((drift) => (
          <tr key={drift.node} className={ROW}>
            <th scope="row" className="font-medium">
              {drift.node}
            </th>
            <td>
              <Differences drift={drift} />
            </td>
          </tr>
        ))}
      </Table>
      <Pager page={page} of="differences" />
    </>
  );
}
