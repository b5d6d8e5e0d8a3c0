import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useEffect } from 'react';
import type { Network } from '@/lib/api/types';
import { api, type NewNetwork } from '@/components/client/api';
import { handOver } from '@/components/client/queries';

/** If these fail to load, the page that needs them says so. */
function loadWorkbench(): void {
  void import('@/components/map/map-graph').catch(() => {});
  void import('@/components/workbench/workbench-page').catch(() => {});
}

/** Saves a network and opens its workbench, with this query in the address. */
export function useCreateNetwork(query = ''): UseMutationResult<Network, Error, NewNetwork> {
  const router = useRouter();
  useEffect(loadWorkbench, []);
  return useMutation({
    mutationFn: api.createNetwork,
    onSuccess: (network) => {
      handOver(network);
      router.push(`/networks/${network.id}${query}`);
    },
  });
}
