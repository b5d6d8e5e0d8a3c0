import { skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { DeploymentDetail } from '@/lib/api/deployments';
import type { PreviewAnswer } from '@/lib/api/planning';
import type { Network } from '@/lib/api/types';
import type { TargetKind } from '@/lib/deploy/target';
import { api } from '@/components/client/api';
import { deployApi } from '@/components/client/deploy-api';
import { deploymentKey } from '@/components/client/queries';
import { hasStatus } from '@/components/client/request';

/** The feed keeps its devices fresh. */
export function useDeployment(networkId: string, id?: string): UseQueryResult<DeploymentDetail> {
  return useQuery({
    queryKey: deploymentKey(networkId, id ?? ''),
    queryFn: id ? () => deployApi.deployment(networkId, id) : skipToken,
  });
}

export function useTopologyAt(
  networkId: string,
  revision?: number,
): UseQueryResult<Network['topology']> {
  return useQuery({
    queryKey: ['topology', networkId, revision],
    queryFn: revision === undefined ? skipToken : () => api.topology(networkId, revision),
    staleTime: Infinity,
  });
}

/**
 * It is worked out again whenever what it was compared with changes. Unless `enabled`, it only gives
 * one that another caller has asked for.
 */
export function usePreview(
  { id, live, devices }: Network,
  compilationId: string | undefined,
  target: TargetKind | undefined,
  enabled: boolean,
): UseQueryResult<PreviewAnswer> {
  return useQuery({
    queryKey: ['preview', compilationId, target, live?.id, devices.downLinks],
    queryFn:
      compilationId && target ? () => deployApi.preview(id, compilationId, target) : skipToken,
    enabled,
    // The server answers 503 after each wait for a preview that is still being worked out.
    retry: (_, error) => hasStatus(error, 503),
    retryDelay: 1000,
    staleTime: Infinity,
    gcTime: 0,
  });
}
