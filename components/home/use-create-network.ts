import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { Network } from '@/lib/api/types';
import { api, type NewNetwork } from '@/components/client/api';

/** Saves a network and opens its workbench. */
export function useCreateNetwork(): UseMutationResult<Network, Error, NewNetwork> {
  const router = useRouter();
  return useMutation({
    mutationFn: api.createNetwork,
    onSuccess: ({ id }) => router.push(`/networks/${id}`),
  });
}
