import { Network, Pencil, SearchX, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { NetworkSummary } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { useNetworks } from '@/components/client/queries';
import { IconButton } from '@/components/ui/button';
import { Input } from '@/components/ui/fields';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { DeleteDialog, RenameDialog } from './network-dialogs';
import { NetworkRow } from './network-row';

function Rows(props: { networks: NetworkSummary[]; pageSize: number }): ReactNode {
  const mayChange = useMayChangeNetworks();
  const page = usePage(props.networks, props.pageSize);
  const [renaming, setRenaming] = useState<NetworkSummary>();
  const [deleting, setDeleting] = useState<NetworkSummary>();
  return (
    <>
      <ul className="-mb-px *:border-b">
        {page.items.map((network) => (
          <NetworkRow key={network.id} network={network}>
            {mayChange && (
              <>
                <IconButton
                  icon={Pencil}
                  label={`Rename ${network.name}`}
                  onClick={() => setRenaming(network)}
                />
                <IconButton
                  icon={Trash2}
                  label={`Delete ${network.name}`}
                  onClick={() => setDeleting(network)}
                />
              </>
            )}
          </NetworkRow>
        ))}
      </ul>
      <Pager page={page} of="networks" />
      {renaming && <RenameDialog network={renaming} onClose={() => setRenaming(undefined)} />}
      {deleting && <DeleteDialog network={deleting} onClose={() => setDeleting(undefined)} />}
    </>
  );
}

export function NetworkList({ pageSize }: { pageSize: number }): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { data: networks, error, refetch } = useNetworks();
  const [search, setSearch] = useState('');

  const wanted = search.trim().toLowerCase();
  const found = networks?.filter(({ name }) => name.toLowerCase().includes(wanted)) ?? [];

  function inPlaceOfRows(): ReactNode {
    if (error) return <Failed title="The networks did not load" error={error} retry={refetch} />;
    if (!networks) return <Loading>Loading the networks</Loading>;
    if (networks.length > 0) return <Empty icon={SearchX} title="No network has such a name" />;
    return (
      <Empty icon={Network} title="No networks yet">
        {mayChange
          ? 'Whatever you run, import or draw is kept here, with every change.'
          : 'Those that operators make are listed here.'}
      </Empty>
    );
  }

  return (
    <div className="@container overflow-hidden rounded-xl border bg-panel">
      {(search !== '' || found.length > pageSize) && (
        <div className="border-b p-2">
          <Input
            type="search"
            aria-label="Find a network"
            placeholder="Find a network"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        </div>
      )}
      {found.length > 0 && !error ? (
        <Rows key={wanted} networks={found} pageSize={pageSize} />
      ) : (
        <div className="grid min-h-40">{inPlaceOfRows()}</div>
      )}
    </div>
  );
}
