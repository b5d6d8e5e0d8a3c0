import { Network, Pencil, Trash2 } from 'lucide-react';
import Link from 'next/link';
import { useState, type ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { NetworkSummary } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { useNetworks } from '@/components/client/queries';
import { LiveDot } from '@/components/ui/badge';
import { IconButton } from '@/components/ui/button';
import { formatCounts } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { DeleteDialog, RenameDialog } from './network-dialogs';

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function NetworkList(): ReactNode {
  const mayChange = useMayChangeNetworks();
  const networks = useNetworks();
  const page = usePage(networks.data ?? [], 10);
  const [renaming, setRenaming] = useState<NetworkSummary>();
  const [deleting, setDeleting] = useState<NetworkSummary>();

  if (networks.isError) {
    return (
      <Failed title="Your networks did not load" error={networks.error} retry={networks.refetch} />
    );
  }
  if (!networks.data) return <Loading>Loading your networks</Loading>;
  if (networks.data.length === 0) {
    return (
      <Empty icon={Network} title="No networks yet">
        {mayChange
          ? 'Whatever you open, import or draw is kept here, with every change.'
          : 'Those that operators make are listed here.'}
      </Empty>
    );
  }
  return (
    <>
      <ul className="-mb-px *:border-b">
        {page.items.map((network) => (
          <li key={network.id} className="flex items-center pr-2 hover:bg-hover">
            <Link
              href={`/networks/${network.id}`}
              prefetch={false}
              className="flex min-w-0 flex-1 items-center gap-5 px-4 py-2.5"
            >
              <span className="min-w-0 flex-1">
                <span className="block truncate font-medium">{network.name}</span>
                <span className="block truncate text-sm text-muted">
                  {formatCounts(network.counts)}
                </span>
              </span>
              {network.liveOn && (
                <span className="flex items-center gap-2 text-sm">
                  <LiveDot /> Running on {PLACES[network.liveOn]}
                </span>
              )}
              <time dateTime={network.updatedAt} className="text-sm text-muted figures">
                {WHEN.format(new Date(network.updatedAt))}
              </time>
            </Link>
            {mayChange && (
              <IconButton
                icon={Pencil}
                label={`Rename ${network.name}`}
                onClick={() => setRenaming(network)}
              />
            )}
            {mayChange && (
              <IconButton
                icon={Trash2}
                label={`Delete ${network.name}`}
                onClick={() => setDeleting(network)}
              />
            )}
          </li>
        ))}
      </ul>
      <Pager page={page} of="networks" />
      {renaming && <RenameDialog network={renaming} onClose={() => setRenaming(undefined)} />}
      {deleting && <DeleteDialog network={deleting} onClose={() => setDeleting(undefined)} />}
    </>
  );
}
