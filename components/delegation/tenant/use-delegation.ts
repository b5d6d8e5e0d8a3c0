import { useQuery, useQueryClient, type UseQueryResult } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { DelegationView } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { refresh } from '@/components/client/queries';
import { openSocket } from '@/components/client/socket';
import { addAllocation, ALLOCATIONS_KEY } from '../charts/use-allocations';

export function delegationKey(id: string): string[] {
  return ['delegation', id];
}

/** A delegation, kept fresh over socket.io, and whether that connection is lost. */
export function useDelegation(id: string): [UseQueryResult<DelegationView>, boolean] {
  const client = useQueryClient();
  const [lost, setLost] = useState(false);
  const query = useQuery({
    queryKey: delegationKey(id),
    queryFn: () => delegationApi.view(id),
    gcTime: 0,
  });

  useEffect(() => {
    const [socket, close] = openSocket(client);
    const refreshView = (): void => void refresh(client, delegationKey(id));
    socket.on('connect', () => {
      setLost(false);
      socket.emit('watchDelegation', id, () => {
        refreshView();
        void refresh(client, ALLOCATIONS_KEY);
      });
    });
    socket.on('connect_error', () => setLost(true));
    socket.on('disconnect', (reason) => setLost(reason !== 'io client disconnect'));
    socket.on('delegationChanged', refreshView);
    socket.on('allocation', (event) => addAllocation(client, event));
    return close;
  }, [client, id]);
  return [query, lost];
}
