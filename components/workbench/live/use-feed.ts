import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { DeploymentDetail } from '@/lib/api/deployments';
import type { Network, Sample } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { deploymentKey, networkKey, refresh } from '@/components/client/queries';
import { openSocket } from '@/components/client/socket';
import { addAllocation, ALLOCATIONS_KEY } from '@/components/delegation/charts/use-allocations';
import { alertsKey } from './alerts';
import { HISTORY_MS, mergeSamples, SILENCE_MS } from './samples';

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
    let newestAt = 0;
    let silence: ReturnType<typeof setTimeout> | undefined;

    function add(arrived: Sample[]): void {
      newestAt = Math.max(newestAt, arrived.at(-1)?.at ?? 0);
      setFeed((old) => ({ ...old, samples: mergeSamples(old.samples, arrived) }));
    }

    socket.on('connect', () => {
      update({ lost: false, historyFailed: false });
      const since = newestAt > Date.now() - HISTORY_MS ? newestAt : undefined;
      // What was missed is fetched once the watch is in place, so nothing falls between the two.
      socket.emit('watch', networkId, () => {
        void refresh(client, queryKey);
        void refresh(client, ALLOCATIONS_KEY);
        refreshAlerts();
        api.samples(networkId, since).then(
          ({ samples }) => add(samples),
          () => update({ historyFailed: true }),
        );
      });
    });
    socket.on('connect_error', () => update({ lost: true }));
    socket.on('disconnect', (reason) => {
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
    socket.on('changed', refreshAlerts);
    socket.on('alert', refreshAlerts);
    socket.on('allocation', (event) => addAllocation(client, event));
    socket.on('sample', ({ sample }) => {
      add([sample]);
      update({ flowing: true });
      clearTimeout(silence);
      silence = setTimeout(() => update({ flowing: false }), SILENCE_MS);
    });
    return () => {
      clearTimeout(silence);
      close();
    };
  }, [client, networkId]);
  return feed;
}
