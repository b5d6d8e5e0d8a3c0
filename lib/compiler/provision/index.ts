import type { CompileOptions } from '../options';
import type { Step } from '../plan';
import { edgeFormulation } from './edge-model';
import { loadsOf, objectiveValue, type Problem } from './problem';
import { select } from './selection';

export type Provisioning =
  | { status: 'optimal' | 'feasible'; routes: Step[][]; value: number; bound: number }
  | { status: 'infeasible' }
  | { status: 'unknown' };

/** Finds one route for each demand. `deadline` is in the clock of performance.now(). */
export async function provision(
  problem: Problem,
  deadline: number,
  onProgress: CompileOptions['onProgress'],
): Promise<Provisioning> {
  if (problem.demands.length === 0) return { status: 'optimal', routes: [], value: 0, bound: 0 };
  const { routes, bound, finished } = await select(problem, edgeFormulation(problem), {
    deadline,
    gap: 0,
    breakTies: true,
    onProgress: (value, proven) => onProgress?.({ stage: 'provision', value, bound: proven }),
  });
  if (!routes) return { status: finished ? 'infeasible' : 'unknown' };
  const value = objectiveValue(problem, loadsOf(problem, routes));
  return {
    status: finished ? 'optimal' : 'feasible',
    routes,
    value,
    bound: finished ? value : Math.min(value, bound),
  };
}
