import { skipToken, useQuery } from '@tanstack/react-query';
import type { Mark } from '@/lib/api/telemetry';
import { fetchMarks } from '@/components/client/marks-api';
import { networkKey } from '@/components/client/queries';

/** Under the network's key, so that each change to the network fetches them again. */
export function useMarks(networkId: string | undefined): Mark[] | undefined {
  return useQuery({
    queryKey: [...networkKey(networkId ?? ''), 'marks'],
    queryFn: networkId === undefined ? skipToken : () => fetchMarks(networkId),
  }).data?.marks;
}
