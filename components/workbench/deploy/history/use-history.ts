import type { Deployment } from '@/lib/api/deployments';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey } from '@/components/client/queries';
import { useSlices, type Slices } from './use-slices';

export function useHistory(networkId: string): Slices<Deployment> {
  return useSlices([...networkKey(networkId), 'deployments'], (cursor) =>
    deployApi.deployments(networkId, cursor),
  );
}
