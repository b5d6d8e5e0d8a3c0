import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { PLACES, type DeploymentDetail as Detail } from '@/lib/api/deployments';
import { formatCount } from '@/lib/common/words';
import { deployApi } from '@/components/client/deploy-api';
import { deploymentKey } from '@/components/client/queries';
import { plural } from '@/components/ui/format';
import { Failed, Loading, Notice } from '@/components/ui/states';
import { Failover } from '../../failures/failover';
import { capitalize, isUnderWay, STEP_NAMES } from '../words';
import { DeploymentState } from './deployment-state';
import { DeviceProgress } from './device-progress';

const STAGE_AFTER = {
  preparing: 'prepared',
  switching: 'switched',
  cleaning: 'new',
  'switching-back': 'prepared',
  'cleaning-back': 'old',
} as const;

function describeProgress({ state, step, devices, createdAt, endedAt }: Detail): string {
  if (state === 'pending') return 'Waiting for its turn';
  if (state === 'applying') {
    if (!step) return 'Checking the configs';
    const done = devices.filter(({ stage }) => stage === STAGE_AFTER[step]).length;
    return `${STEP_NAMES[step]}: ${formatCount(done)} of ${plural(devices.length, 'device')}`;
  }
  if (!endedAt) return 'Stopped before its end';
  const seconds = ((Date.parse(endedAt) - Date.parse(createdAt)) / 1000).toFixed(1);
  if (state === 'failed') return `Failed after ${seconds} s`;
  return devices.length > 0 ? `${plural(devices.length, 'device')} in ${seconds} s` : '';
}

function whyNoDevices(deployment: Detail): string {
  if (isUnderWay(deployment)) return 'The devices that change are listed once the check is passed.';
  return deployment.state === 'failed' || !deployment.endedAt
    ? 'No device was touched.'
    : 'There was nothing to send: the devices already had it all.';
}

export function DeploymentDetail({ networkId, id }: { networkId: string; id: string }): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: deploymentKey(networkId, id),
    queryFn: () => deployApi.deployment(networkId, id),
  });
  if (error) return <Failed title="The deployment did not load" error={error} retry={refetch} />;
  if (!data) return <Loading>Loading the deployment</Loading>;
  const { policyRevision, topologyRevision, target, actor, replan, devices } = data;
  return (
    <section aria-label="Chosen deployment" className="text-sm">
      <header className="flex h-9 items-center gap-3 border-b px-3 figures">
        <h3 className="shrink-0 font-semibold">
          Revision {policyRevision} on {PLACES[target]}
        </h3>
        <p className="min-w-0 flex-1 truncate text-muted">
          topology {topologyRevision} · by {actor}
        </p>
        <p role="status" aria-label="Progress" className="shrink-0 text-muted">
          {describeProgress(data)}
        </p>
        <DeploymentState deployment={data} />
      </header>
      {data.error && (
        <Notice severity="error" className="border-b">
          {capitalize(data.error)}
        </Notice>
      )}
      {replan && (
        <Failover networkId={networkId} topologyRevision={topologyRevision} replan={replan} />
      )}
      {devices.length > 0 ? (
        <DeviceProgress deployment={data} />
      ) : (
        <p className="p-6 text-center text-muted">{whyNoDevices(data)}</p>
      )}
    </section>
  );
}
