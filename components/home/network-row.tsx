import Link from 'next/link';
import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { NetworkSummary } from '@/lib/api/types';
import { LiveDot } from '@/components/ui/badge';
import { formatCounts } from '@/components/ui/format';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Three lines in a narrow list, and columns in a wide one. The children are its buttons. */
export function NetworkRow(props: { network: NetworkSummary; children?: ReactNode }): ReactNode {
  const { id, name, counts, liveOn, updatedAt } = props.network;
  return (
    <li className="relative hover:bg-hover">
      <Link
        href={`/networks/${id}`}
        prefetch={false}
        className="block items-center gap-6 px-3.5 py-2 @xl:flex"
      >
        <span className="block min-w-0 flex-1">
          <span title={name} className="block truncate pr-14 font-medium">
            {name}
          </span>
          <span className="block truncate text-xs text-muted">{formatCounts(counts)}</span>
        </span>
        <span className="flex justify-between gap-2 text-xs whitespace-nowrap @xl:w-80 @xl:text-sm">
          <span className={`flex items-center gap-2 ${liveOn ? '' : 'text-muted'}`}>
            {liveOn && <LiveDot />} {liveOn ? `On ${PLACES[liveOn]}` : 'Not running'}
          </span>
          <time dateTime={updatedAt} className="text-muted figures">
            {WHEN.format(new Date(updatedAt))}
          </time>
        </span>
      </Link>
      <div className="absolute top-1 right-1.5 flex">{props.children}</div>
    </li>
  );
}
