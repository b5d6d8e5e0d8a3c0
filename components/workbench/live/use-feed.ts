import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { DeploymentDetail } from '@/lib/api/deployments';
import type { Alert } from '@/lib/api/telemetry';
import type { Network, Sample } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { deploymentKey, networkKey, refresh } from '@/components/client/queries';
import { openSocket } from '@/components/client/socket';
import { addAllocation, ALLOCATIONS_KEY } from '@/components/delegation/charts/use-allocations';
import { alertsKey, isOpen } from './alerts';
import { Backfill } from './backfill';
import { mergeSamples, SILENCE_MS } from './samples';

export interface Feed {
  samples: Sample[];
  /** Whether samples are arriving, so that the last one may be shown as the present. */
  flowing: boolean;
  lost: boolean;
  historyFailed: boolean;
}

/** Follows a network over socket.io: keeps its query fresh and gathers its samples. */
export function useFeed(networkId: string): Feed {
  const client = useQueryClient();
  const [feed, setFeed] = useState<Feed>({
    samples: [],
    flowing: false,
    lost: false,
    historyFailed: false,
  });

  useEffect(() => {
    const [socket, close] = openSocket(client);
    const queryKey = networkKey(networkId);
    const update = (change: Partial<Feed>): void => setFeed((old) => ({ ...old, ...change }));
    const refreshAlerts = (): void => void refresh(client, alertsKey(networkId));
    const backfill = new Backfill(
      (since) => api.samples(networkId, since),
      (samples) => setFeed((old) => ({ ...old, samples: mergeSamples(old.samples, samples) })),
      (historyFailed) => update({ historyFailed }),
    );
    let silence: ReturnType<typeof setTimeout> | undefined;

    socket.on('connect', () => {
      update({ lost: false });
      // What was missed is fetched once the watch is in place, so nothing falls between the two.
      socket.emit('watch', networkId, (refusal) => {
        void refresh(client, queryKey);
        if (refusal) return;
        void refresh(client, ALLOCATIONS_KEY);
        refreshAlerts();
        void backfill.fill();
      });
    });
    socket.on('connect_error', () => update({ lost: true }));
    socket.on('disconnect', (reason) => {
      backfill.interrupt();
      if (reason !== 'io client disconnect') update({ lost: true, flowing: false });
    });
    socket.on('changed', () => void refresh(client, queryKey));
    socket.on('progress', ({ compilationId, stage, value, bound }) =>
      client.setQueryData<Network>(queryKey, (network) =>
        network?.compilation?.id === compilationId
          ? {
              ...network,
              compilation: { ...network.compilation, progress: { stage, value, bound } },
            }
          : network,
      ),
    );
    socket.on('rollout', ({ deploymentId, devices }) =>
      client.setQueryData<DeploymentDetail>(
        deploymentKey(networkId, deploymentId),
        // Progress may arrive after the end, which is newer.
        (deployment) => (deployment?.endedAt === null ? { ...deployment, devices } : deployment),
      ),
    );
    socket.on('changed', () => {
      // A withdrawal closes the open alerts with no event of their own.
      const { alerts = [] } = client.getQueryData<{ alerts: Alert[] }>(alertsKey(networkId)) ?? {};
      if (alerts.some(isOpen)) refreshAlerts();
    });
    socket.on('alert', refreshAlerts);
    socket.on('allocation', (event) => addAllocation(client, event));
    socket.on('sample', ({ sample }) => {
      backfill.heard(sample.at);
      setFeed((old) => ({ ...old, flowing: true, samples: mergeSamples(old.samples, [sample]) }));
      clearTimeout(silence);
      silence = setTimeout(() => update({ flowing: false }), SILENCE_MS);
    });
    return () => {
      clearTimeout(silence);
      backfill.interrupt();
      close();
    };
  }, [client, networkId]);
  return feed;
}
