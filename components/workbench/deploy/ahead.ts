import type { Network } from '@/lib/api/types';
import { hasPlan, type Planned } from '../compile/use-compiler';

/** A re-optimization changes the paths of a text that is already running. */
function hasOtherPaths(newest: Planned, running: Planned): boolean {
  const before = running.report.guaranteed;
  return newest.report.guaranteed.some(
    ({ links }, index) => links.join() !== before[index]?.links.join(),
  );
}

/** How the editor differs from what runs, if it does. `inForce` is the live deployment's plan. */
export function howFarAhead(
  { live, policy, topology, compilation }: Network,
  isSaved: boolean,
  inForce: Planned | undefined,
): string | undefined {
  if (!live) return undefined;
  if (!isSaved) return 'it has changes that are not saved yet';
  if (live.policyRevision !== policy.revision) return `it holds revision ${policy.revision}`;
  if (live.topologyRevision !== topology.revision) return 'its topology has changed';
  if (!inForce || compilation?.id === live.compilationId) return undefined;
  if (inForce.objective !== compilation?.objective) return 'it has another objective';
  if (hasPlan(compilation) && hasOtherPaths(compilation, inForce)) return 'it has other paths';
}
