import type { PlanRef } from '@/components/client/inspect-api';
import { useWorkbench } from '../use-workbench';

/** The plan on the map. While it runs around links that have failed, that is the one made for them. */
export function useShownPlan(): PlanRef | undefined {
  const { network, compiler, deployed } = useWorkbench();
  const compilationId = deployed?.replan?.compilationId ?? compiler.plan?.id;
  return compilationId === undefined ? undefined : { networkId: network.id, compilationId };
}
