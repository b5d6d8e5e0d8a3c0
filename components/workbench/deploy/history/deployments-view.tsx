import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Network } from '@/lib/api/types';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Segmented } from '@/components/ui/segmented';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { select, selectDeployment, useSelection } from '../../use-selection';
import { AuditLog } from './audit-log';
import { DeploymentDetail } from './deployment-detail';
import { DeploymentList } from './deployment-list';
import { NodesBehind } from './nodes-behind';
import { useSlices } from './use-slices';

const LOGS = [
  ['history', 'History'],
  ['audit', 'Audit log'],
] as const;

function DeploymentHistory({ network }: { network: Network }): ReactNode {
  const { id, live } = network;
  const { deployment } = useSelection();
  const { items, error, retry, older } = useSlices([...networkKey(id), 'deployments'], (before) =>
    deployApi.deployments(id, before),
  );
  const back = useAction(networkKey(id), (earlier: string) => deployApi.returnTo(id, earlier));
  if (error) return <Failed title="The deployments did not load" error={error} retry={retry} />;
  if (!items) return <Loading>Loading the deployments</Loading>;
  if (items.length === 0) {
    return (
      <Empty icon={History} title="Nothing has been deployed yet">
        Each deployment is listed here with its devices, and one click returns to an earlier one.
      </Empty>
    );
  }
  const shownId = deployment ?? items[0].id;
  return (
    <div className="grid h-full grid-cols-[var(--side)_minmax(0,1fr)] grid-rows-1">
      <div className="overflow-y-auto border-r">
        <DeploymentList
          deployments={items}
          live={live}
          shownId={shownId}
          isBusy={back.isPending}
          onReturn={(earlier) => back.mutate(earlier, { onSuccess: () => selectDeployment() })}
        />
        {older}
      </div>
      <div className="overflow-y-auto">
        {back.error && (
          <Notice severity="error" className="border-b">
            {back.error.message}
          </Notice>
        )}
        <NodesBehind network={network} />
        <DeploymentDetail key={shownId} networkId={id} id={shownId} />
      </div>
    </div>
  );
}

export function DeploymentsView({
  network,
  toolbar,
}: {
  network: Network;
  toolbar: HTMLElement | null;
}): ReactNode {
  const isAudit = useSelection().log === 'audit';
  const choice = (
    <Segmented
      label="Record"
      choices={LOGS}
      value={isAudit ? 'audit' : 'history'}
      onChange={(log) => select({ log: log === 'audit' ? log : undefined })}
    />
  );
  return (
    <>
      {toolbar && createPortal(choice, toolbar)}
      {isAudit ? <AuditLog networkId={network.id} /> : <DeploymentHistory network={network} />}
    </>
  );
}
