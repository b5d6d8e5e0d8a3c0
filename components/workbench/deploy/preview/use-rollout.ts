import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { DeployGuards, Deployment, DeviceProgress } from '@/lib/api/deployments';
import type { PreviewAnswer } from '@/lib/api/planning';
import type { Network } from '@/lib/api/types';
import { networkKey, refresh } from '@/components/client/queries';
import { useDeployment } from '../queries';

export interface Rollout {
  /** Takes the preview that was agreed to, which stays on show however the devices change. */
  start(agreed: PreviewAnswer | undefined): void;
  agreed?: PreviewAnswer;
  /** From the request on, unless that was refused. */
  hasStarted: boolean;
  refusal: Error | null;
  deployment?: Deployment & { devices?: DeviceProgress[] };
  /** There is nothing more to show: it runs, or has been replaced or withdrawn. */
  isOver: boolean;
  /** Goes back to before the start. */
  reset(): void;
}

export type Send = (guards: DeployGuards) => Promise<Deployment>;

/** Asks for a deployment in place of the one that was previewed, and follows it. */
export function useRollout(network: Network, send: Send): Rollout {
  const client = useQueryClient();
  const request = useMutation<Deployment, Error, PreviewAnswer | undefined>({
    mutationFn: (agreed) => send({ baseDeploymentId: agreed?.baseDeploymentId }),
    onSettled: () => void refresh(client, networkKey(network.id)),
  });
  const deployment = useDeployment(network.id, request.data?.id).data ?? request.data;
  const hasStarted = request.isPending || request.isSuccess;
  const isGone = deployment?.state === 'superseded' || deployment?.state === 'withdrawn';
  return {
    start: request.mutate,
    agreed: request.variables,
    hasStarted,
    refusal: request.error,
    deployment,
    isOver: isGone || (deployment !== undefined && network.live?.id === deployment.id),
    reset: request.reset,
  };
}
