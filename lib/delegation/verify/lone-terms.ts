import type { Bound, Rates } from '@/lib/compiler/localize/bounds';
import type { RateFormula } from '@/lib/compiler/localize/formula';
import { conjuncts, isChoice, termsOf } from '../clusters';

/** By statement, the one `min` and the one `max` that simply state its rates. */
export type LoneTerms = Record<keyof Rates, (Bound | undefined)[]>;

/** Takes those out of a formula. Most of a large one is such terms, and they need no solving. */
export function takeLoneTerms(
  formula: RateFormula,
  count: number,
): { lone: LoneTerms; rest: RateFormula } {
  const lone: LoneTerms = {
    minBps: new Array(count).fill(undefined),
    maxBps: new Array(count).fill(undefined),
  };
  const parts = conjuncts(formula.requirement);
  const isTangled = new Uint8Array(count);
  for (const part of parts) {
    const terms = termsOf(part);
    const isPlain = !isChoice(part) && !part.negated && part.bps >= 0 && terms.length === 1;
    if (isPlain && terms[0][1] === 1 && !lone[part.on][terms[0][0]])
      lone[part.on][terms[0][0]] = part;
    else for (const [statement] of terms) isTangled[statement] = 1;
  }
  for (let statement = 0; statement < count; statement++) {
    const conflicts =
      (lone.minBps[statement]?.bps ?? 0) > (lone.maxBps[statement]?.bps ?? Infinity);
    if (conflicts || isTangled[statement])
      lone.minBps[statement] = lone.maxBps[statement] = undefined;
  }
  const requirement = parts.filter(
    (part) => isChoice(part) || lone[part.on][part.terms[0]?.[0]] !== part,
  );
  return { lone, rest: { ...formula, requirement } };
}
