import { CircleCheck, RefreshCw, ScanSearch, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { PLACES, type NodeDrift } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { Moment } from '@/components/ui/moment';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty, Loading, Notice, SeverityIcon } from '@/components/ui/states';
import { ROW, Table } from '@/components/ui/table';
import { capitalize } from './words';

const TONES = { missing: 'bad', changed: 'warn', extra: 'plain' } as const;

function Differences({ drift: { differences, count, error } }: { drift: NodeDrift }): ReactNode {
  return (
    <ul className="grid gap-1">
      {error && (
        <li className="flex gap-1.5 whitespace-pre-line">
          <SeverityIcon severity="error" /> {capitalize(error)}
        </li>
      )}
      {differences.map(({ part, kind, text }, index) => (
        <li key={index} className="grid grid-cols-[4.5rem_4.5rem_minmax(0,1fr)] items-baseline">
          <span>
            <Badge tone={TONES[kind]}>{capitalize(kind)}</Badge>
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

function DriftTable({ nodes, checkedAt }: { nodes: NodeDrift[]; checkedAt: string }): ReactNode {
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
      <Pager page={page} of="nodes" />
    </>
  );
}

function Reading({ network: { live, devices } }: { network: Network }): ReactNode {
  const { drift, driftRequest } = devices;
  if (!live) {
    return (
      <Empty icon={ScanSearch} title="Nothing is running">
        Once a policy is deployed, Merlin reads the devices back and lists what differs from it.
      </Empty>
    );
  }
  if (!drift && driftRequest) return <Loading>Reading the devices</Loading>;
  if (!drift) {
    return (
      <Empty icon={ScanSearch} title="The devices have not been read back yet">
        Merlin soon does so by itself.
      </Empty>
    );
  }
  if (drift.nodes.length > 0) return <DriftTable {...drift} />;
  return (
    <Empty icon={CircleCheck} title="No drift">
      Every node matches revision {live.policyRevision} on {PLACES[live.target]}, as of{' '}
      <Moment at={drift.checkedAt} />.
    </Empty>
  );
}

export function DriftView({
  network,
  toolbar,
}: {
  network: Network;
  toolbar: HTMLElement | null;
}): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { id, live, devices } = network;
  const ask = useAction(networkKey(id), (work: 'check' | 'repair') => deployApi.drift(id, work));
  const automate = useAction(networkKey(id), (on: boolean) => deployApi.setAutoRepair(id, on));
  const doing = ask.isPending ? ask.variables : live && devices.driftRequest;
  const error = ask.error ?? automate.error;
  const controls = (
    <>
      <label className="mr-1 flex cursor-pointer items-center gap-1.5 text-sm whitespace-nowrap">
        <input
          type="checkbox"
          className="accent-accent"
          checked={automate.isPending ? automate.variables : network.autoRepair}
          onChange={(event) => automate.mutate(event.target.checked)}
        />
        Repair automatically
      </label>
      <Button
        icon={RefreshCw}
        busy={doing === 'check'}
        disabled={!live || Boolean(doing)}
        onClick={() => ask.mutate('check')}
      >
        Check now
      </Button>
      <Button
        icon={Wrench}
        busy={doing === 'repair'}
        disabled={!live || !devices.drift?.nodes.length}
        onClick={() => ask.mutate('repair')}
      >
        Repair
      </Button>
    </>
  );
  return (
    <div className="flex h-full flex-col">
      {mayChange && toolbar && createPortal(controls, toolbar)}
      {error && <Notice severity="error">{error.message}</Notice>}
      <div className="min-h-0 flex-1 overflow-y-auto">
        <Reading network={network} />
      </div>
    </div>
  );
}
