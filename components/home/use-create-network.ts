import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { Network } from '@/lib/api/types';
import { api, type NewNetwork } from '@/components/client/api';

/** Saves a network and opens its workbench, with this query in the address. */
export function useCreateNetwork(query = ''): UseMutationResult<Network, Error, NewNetwork> {
  const router = useRouter();
  return useMutation({
    mutationFn: api.createNetwork,
    onSuccess: ({ id }) => router.push(`/networks/${id}${query}`),
  });
}
