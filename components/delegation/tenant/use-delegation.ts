import { useQuery, useQueryClient, type UseQueryResult } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { DelegationView } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { refresh } from '@/components/client/queries';
import { hasStatus } from '@/components/client/request';
import { openSocket } from '@/components/client/socket';
import { addAllocation, ALLOCATIONS_KEY } from '../charts/use-allocations';
import { addOwnSample, ownSamplesKey } from './use-own-samples';

export function delegationKey(id: string): string[] {
  return ['delegation', id];
}

interface Followed {
  query: UseQueryResult<DelegationView>;
  /** The connection is. */
  isLost: boolean;
  /** It has been removed, or is not the caller's to see. */
  isGone: boolean;
}

/** A delegation, kept fresh over socket.io. */
export function useDelegation(id: string): Followed {
  const client = useQueryClient();
  const [isLost, setLost] = useState(false);
  const [isRefused, setRefused] = useState(false);
  const query = useQuery({
    queryKey: delegationKey(id),
    queryFn: () => delegationApi.view(id),
    enabled: !isRefused,
    gcTime: 0,
  });

  useEffect(() => {
    const [socket, close] = openSocket(client);
    /** The change may be that it is no longer ours. Joining tells so, with no request that fails. */
    function watchAndRefresh(...keys: string[][]): void {
      socket.emit('watchDelegation', id, (refusal) => {
        setRefused(refusal !== undefined);
        if (!refusal) for (const key of keys) void refresh(client, key);
      });
    }
    socket.on('connect', () => {
      setLost(false);
      watchAndRefresh(delegationKey(id), ALLOCATIONS_KEY, ownSamplesKey(id));
    });
    socket.on('connect_error', () => setLost(true));
    socket.on('disconnect', (reason) => setLost(reason !== 'io client disconnect'));
    socket.on('delegationChanged', ({ removed }) => {
      if (!removed) return watchAndRefresh(delegationKey(id));
      setRefused(true);
      close();
    });
    socket.on('delegationSample', ({ sample }) => addOwnSample(client, id, sample));
    socket.on('allocation', (event) => addAllocation(client, event));
    return close;
  }, [client, id]);
  const isGone = isRefused || hasStatus(query.error, 404) || hasStatus(query.error, 403);
  return { query, isLost, isGone };
}
