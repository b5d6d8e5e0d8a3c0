import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useCallback, useMemo } from 'react';
import type { Network, Sample } from '@/lib/api/types';
import type { Topology } from '@/lib/topology/model';
import { api } from '@/components/client/api';
import { hasPlan, type Planned } from '../compile/use-compiler';
import type { Feed } from './use-feed';

/** What is deployed, which may be older than what is being edited. */
export interface Running {
  networkId: string;
  deploymentId: string;
  compilation: Planned;
  topology: Topology;
  simulated: boolean;
  /** Whether a sample, which may be of an earlier deployment, goes on the same charts. */
  belongs: (sample: Sample) => boolean;
  samples: Sample[];
  /** The present rates, when they are known. */
  now?: Sample;
  /** As last counted. */
  functions: Sample['functions'];
}

interface RunningState {
  running?: Running;
  error: Error | null;
  retry: () => unknown;
}

export function useRunning(network: Network, feed: Feed): RunningState {
  const { id, live } = network;
  const query = useQuery({
    queryKey: ['running', live?.compilationId, live?.topologyRevision],
    queryFn: async () => {
      const { compilationId, topologyRevision } = live!;
      const isNewest = topologyRevision === network.topology.revision;
      const { topology } = isNewest ? network.topology : await api.topology(id, topologyRevision);
      return { topology, topologyRevision, compilation: await api.compilation(id, compilationId) };
    },
    enabled: live !== null,
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });

  // While a new topology loads, the one before is on show, and so are its samples.
  const [revision, simulated] = [query.data?.topologyRevision, live?.target === 'simulator'];
  const belongs = useCallback(
    (sample: Sample) => sample.topologyRevision === revision && sample.simulated === simulated,
    [revision, simulated],
  );

  const running = useMemo((): Running | undefined => {
    if (!live || !query.data || !hasPlan(query.data.compilation)) return undefined;
    const samples = feed.samples.filter(belongs);
    const last = samples.at(-1);
    const now = feed.flowing && last?.deploymentId === live.id ? last : undefined;
    const counted = samples.findLast(
      ({ deploymentId, functions }) => deploymentId === live.id && functions.length > 0,
    );
    return {
      networkId: id,
      deploymentId: live.id,
      belongs,
      topology: query.data.topology,
      compilation: query.data.compilation,
      simulated,
      samples,
      now,
      functions: counted?.functions ?? [],
    };
  }, [id, live, query.data, simulated, belongs, feed]);
  const { error, refetch } = query;
  return useMemo(() => ({ running, error, retry: refetch }), [running, error, refetch]);
}
