import { CircleCheck, RefreshCw, ScanSearch, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { PLACES } from '@/lib/api/deployments';
import { useMayChangeNetworks } from '@/components/account/caller';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { Moment } from '@/components/ui/moment';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { useWorkbench } from '../../use-workbench';
import { useTopologyAt } from '../queries';
import { DriftTable } from './drift-table';
import { NodeReadings } from './node-readings';
import { readingsOf } from './readings';

function LastReading(): ReactNode {
  const { id, live, devices } = useWorkbench().network;
  const { data, error, refetch } = useTopologyAt(id, live?.topologyRevision);
  const { drift, driftRequest } = devices;
  if (!live) {
    return (
      <Empty icon={ScanSearch} title="No devices to read">
        Once a policy is deployed, Merlin reads the devices back and lists what differs from it.
      </Empty>
    );
  }
  if (!drift && !driftRequest) {
    return (
      <Empty icon={ScanSearch} title="The devices have not been read back yet">
        Merlin reads them twice a minute, and lists what differs from revision {live.policyRevision}
        .
      </Empty>
    );
  }
  if (error) return <Failed title="The nodes did not load" error={error} retry={refetch} />;
  if (!drift || !data) return <Loading>Reading the devices</Loading>;
  const readings = readingsOf(data.topology, devices);
  const isWhole = readings.every(({ reading }) => reading !== 'skipped');
  return (
    <div className="grid h-full grid-cols-[var(--side)_minmax(0,1fr)] grid-rows-1">
      <NodeReadings readings={readings} />
      {drift.nodes.length > 0 ? (
        <div tabIndex={0} className="overflow-y-auto">
          <DriftTable {...drift} />
        </div>
      ) : (
        <Empty icon={CircleCheck} title="No drift">
          Every node {!isWhole && 'that was read '}matches revision {live.policyRevision} on{' '}
          {PLACES[live.target]}, as of <Moment at={drift.checkedAt} />.
        </Empty>
      )}
    </div>
  );
}

export function DriftView({ toolbar }: { toolbar: HTMLElement | null }): ReactNode {
  const { network } = useWorkbench();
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
      <div className="min-h-0 flex-1">
        <LastReading />
      </div>
    </div>
  );
}
