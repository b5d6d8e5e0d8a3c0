import type { ReactNode } from 'react';
import { PLACES, type DeploymentDetail as Detail } from '@/lib/api/deployments';
import { Failed, Loading } from '@/components/ui/states';
import { Failover } from '../../failures/failover';
import { useDeployment } from '../queries';
import { describeProgress, isUnderWay } from '../words';
import { DeploymentError, DeploymentState } from './deployment-state';
import { DeviceProgress } from './device-progress';

function whyNoDevices(deployment: Detail): string {
  if (isUnderWay(deployment)) return 'The devices that change are listed once the check is passed.';
  return deployment.state === 'failed' || !deployment.endedAt
    ? 'No device was touched.'
    : 'There was nothing to send: the devices already had it all.';
}

export function DeploymentDetail({ networkId, id }: { networkId: string; id: string }): ReactNode {
  const { data, error, refetch } = useDeployment(networkId, id);
  if (error) return <Failed title="The deployment did not load" error={error} retry={refetch} />;
  if (!data) return <Loading>Loading the deployment</Loading>;
  const { policyRevision, topologyRevision, target, actor, replan, devices } = data;
  return (
    <section aria-label="Chosen deployment" className="text-sm">
      <header className="flex items-center gap-4 border-b px-3 py-1.5 figures">
        <div className="min-w-0 flex-1">
          <h3 className="font-semibold">
            Revision {policyRevision} on {PLACES[target]}
          </h3>
          <p className="truncate text-xs text-muted">
            Topology {topologyRevision} · by {actor}
          </p>
        </div>
        <p role="status" aria-label="Progress" className="shrink-0 text-muted">
          {describeProgress(data)}
        </p>
        <DeploymentState deployment={data} />
      </header>
      <DeploymentError deployment={data} className="border-b" />
      {replan && (
        <Failover networkId={networkId} topologyRevision={topologyRevision} replan={replan} />
      )}
      {devices.length > 0 ? (
        <DeviceProgress devices={devices} />
      ) : (
        <p className="p-6 text-center text-muted">{whyNoDevices(data)}</p>
      )}
    </section>
  );
}
