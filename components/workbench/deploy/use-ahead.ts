import { hasPlan } from '../compile/use-compiler';
import { useReplan } from '../failures/use-replan';
import { useWorkbench } from '../use-workbench';
import { howFarAhead } from './ahead';

/** Such as `it holds revision 3`. Undefined when nothing runs, or the editor holds just that. */
export function useAhead(): string | undefined {
  const { network, draftState, live } = useWorkbench();
  const replan = useReplan(network.id, network.live?.replan).data;
  const inForce = network.live?.replan ? replan : live.running?.compilation;
  return howFarAhead(
    network,
    draftState.status === 'saved',
    hasPlan(inForce) ? inForce : undefined,
  );
}
