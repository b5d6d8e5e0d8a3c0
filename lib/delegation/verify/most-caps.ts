import { solve, type Constraint } from 'yalps';
import type { Bound } from '@/lib/compiler/localize/bounds';
import { sumOf } from '@/lib/compiler/localize/even-shares';
import { MAX_TANGLED_STATEMENTS } from '@/lib/compiler/localize/linear-split';
import { NO_RATES, type Case } from '../clusters';

type Terms = Bound['terms'];

/** Never too low. Each statement is charged to one sum that caps it, the largest sums first. */
function roughly(caps: Bound[], terms: Terms): number {
  const ceilings = new Map<number, number>();
  for (const { terms: capped, bps } of caps) {
    for (const [statement, times] of capped)
      ceilings.set(statement, Math.min(ceilings.get(statement) ?? bps, Math.floor(bps / times)));
  }
  const left = new Map(terms);
  let most = 0;
  for (const { terms: capped, bps } of caps.toSorted((a, b) => b.terms.length - a.terms.length)) {
    let [apart, ratio] = [0, 0];
    for (const [statement, times] of capped) {
      const weight = left.get(statement) ?? 0;
      left.delete(statement);
      apart += weight * ceilings.get(statement)!;
      ratio = Math.max(ratio, weight / times);
    }
    most += Math.min(apart, Math.ceil(ratio * bps));
  }
  return most;
}

/** Over guarantees and caps that need not be whole. Infinite if the solver gives no answer. */
function byLinearProgram({ bounds, rates }: Case, terms: Terms): number {
  const constraints = new Map<string, Constraint>();
  const variables = new Map<string, Map<string, number>>();
  for (const statement of rates.keys()) {
    const row = `within ${statement}`;
    constraints.set(row, { min: 0 });
    variables.set(`minBps ${statement}`, new Map([[row, -1]]));
    variables.set(`maxBps ${statement}`, new Map([[row, 1]]));
  }
  bounds.forEach(({ on, terms: added, atMost, bps }, index) => {
    constraints.set(`${index}`, atMost ? { max: bps } : { min: bps });
    for (const [statement, times] of added)
      variables.get(`${on} ${statement}`)!.set(`${index}`, times);
  });
  for (const [statement, weight] of terms) variables.get(`maxBps ${statement}`)!.set('sum', weight);
  const model = { direction: 'maximize', objective: 'sum', constraints, variables } as const;
  const { status, result } = solve(model, { checkCycles: true });
  return status === 'optimal' ? Math.floor(result * (1 + 1e-14) + 1e-3) : Infinity;
}

/**
 * The most that a weighted sum of caps can be under a case, however its sums are split. A negotiator
 * may split them in any way, so the compiler's even split would prove nothing.
 */
export function mostCaps(one: Case, terms: Terms): number {
  const picked = sumOf(terms, (statement) => (one.rates.get(statement) ?? NO_RATES).maxBps);
  if (picked === Infinity || one.rates.size === 1) return picked;
  const rough = roughly(
    one.bounds.filter(({ on, atMost }) => on === 'maxBps' && atMost),
    terms,
  );
  if (rough === picked || one.rates.size > MAX_TANGLED_STATEMENTS) return rough;
  return Math.min(rough, Math.max(picked, byLinearProgram(one, terms)));
}
