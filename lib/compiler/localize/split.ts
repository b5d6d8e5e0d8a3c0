import { holds, type Bound, type Rates } from './bounds';
import { evenShares, sumOf, type Budget } from './even-shares';
import { hasSolution, MAX_TANGLED_STATEMENTS, splitByLinearProgram } from './linear-split';

/** The least and most even guarantees, then the greatest and most even caps, each taken alone. */
function splitEvenly(bounds: readonly Bound[], weights: number[]): Rates[] | undefined {
  // A guarantee never exceeds its cap, so every upper bound limits the guarantees in it.
  const ceilings = weights.map(() => Infinity);
  for (const { terms, atMost, bps } of bounds) {
    if (atMost)
      for (const [statement, times] of terms)
        ceilings[statement] = Math.min(ceilings[statement], Math.floor(bps / times));
  }
  const budgets = (on: keyof Rates, atMost: boolean): Budget[] =>
    bounds
      .filter((bound) => bound.on === on && bound.atMost === atMost)
      .map(({ terms, bps }) => ({ terms, most: atMost ? bps : -bps }));

  // Lowering guarantees evenly is raising their negatives.
  const negatives = evenShares(
    weights.map((weight, index) => ({ low: -ceilings[index], high: 0, weight })),
    budgets('minBps', false),
  );
  if (!negatives) return undefined;
  const guarantees = negatives.map(Math.abs);
  const caps = evenShares(
    weights.map((weight, index) => ({ low: guarantees[index], high: Infinity, weight })),
    budgets('maxBps', true),
  );
  return guarantees.map((minBps, index) => ({ minBps, maxBps: caps?.[index] ?? NaN }));
}

const isFloor = ({ on, terms, atMost }: Bound): boolean =>
  on === 'minBps' && !atMost && terms.length === 1;

/** Whether some upper bound is passed by just the guarantees that statements are given alone. */
function floorsOverflow(bounds: readonly Bound[]): boolean {
  const floors = new Map<number, number>();
  for (const bound of bounds) {
    if (!isFloor(bound)) continue;
    const { terms, bps } = bound;
    const [[statement, times]] = terms;
    floors.set(statement, Math.max(floors.get(statement) ?? 0, Math.ceil(bps / times)));
  }
  return bounds.some(
    ({ terms, atMost, bps }) =>
      atMost && sumOf(terms, (statement) => floors.get(statement) ?? 0) > bps,
  );
}

/** A group's statements, and its bounds with each statement replaced by its place among them. */
function renumber(group: readonly Bound[]): { statements: number[]; bounds: Bound[] } {
  const statements = [
    ...new Set(group.flatMap(({ terms }) => terms.map(([statement]) => statement))),
  ];
  const places = new Map(statements.map((statement, place) => [statement, place]));
  const bounds = group.map((bound): Bound => ({
    ...bound,
    terms: bound.terms.map(([statement, times]) => [places.get(statement)!, times]),
  }));
  return { statements, bounds };
}

function satisfies(rates: Rates[], bounds: readonly Bound[]): boolean {
  return (
    rates.every(({ minBps, maxBps }) => minBps <= maxBps) &&
    bounds.every((bound) => holds(bound, (place) => rates[place]))
  );
}

/** Is told the size of each linear program that is solved. */
export type Spend = (terms: number) => void;

/** True only if no rates satisfy the bounds. It misses what only whole numbers rule out. */
export function contradicts(group: readonly Bound[], spend: Spend): boolean {
  if (floorsOverflow(group)) return true;
  // Each statement can then have its floor as both its guarantee and its cap.
  if (group.every((bound) => bound.atMost || isFloor(bound))) return false;
  const { statements, bounds } = renumber(group);
  const weights = statements.map(() => 1);
  const rates = splitEvenly(bounds, weights);
  if (!rates) return true;
  if (satisfies(rates, bounds)) return false;
  if (statements.length < 2) return true;
  if (statements.length > MAX_TANGLED_STATEMENTS) return false;
  spend(bounds.length * statements.length);
  return !hasSolution(bounds, weights);
}

/** Rates that satisfy a connected group of bounds, as evenly as they allow; undefined if none do. */
export function split(
  group: readonly Bound[],
  weightOf: (statement: number) => number,
  spend: Spend,
): [statement: number, rates: Rates][] | undefined {
  const [first] = group;
  if (
    group.length === 1 &&
    first.terms.length === 1 &&
    first.terms[0][1] === 1 &&
    !first.negated &&
    first.bps >= 0
  ) {
    const rates = { minBps: 0, maxBps: Infinity };
    rates[first.on] = first.bps;
    return [[first.terms[0][0], rates]];
  }
  if (floorsOverflow(group)) return undefined;
  const { statements, bounds } = renumber(group);
  const weights = statements.map(weightOf);

  let rates = splitEvenly(bounds, weights);
  // Sums that pull against each other can rule out the even split and still have a solution.
  if (rates && !satisfies(rates, bounds) && statements.length > 1) {
    spend(bounds.length * statements.length);
    rates = splitByLinearProgram(bounds, weights);
  }
  return rates && satisfies(rates, bounds)
    ? rates.map((one, place) => [statements[place], one])
    : undefined;
}
