import { holds, type Bound, type Rates } from './bounds';
import { evenShares, type Budget } from './even-shares';
import { splitByLinearProgram } from './linear-split';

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

/** Rates that satisfy a connected group of bounds, as evenly as they allow; undefined if none do. */
export function split(
  group: readonly Bound[],
  weightOf: (statement: number) => number,
): Map<number, Rates> | undefined {
  const [first] = group;
  if (
    group.length === 1 &&
    first.terms.length === 1 &&
    first.terms[0][1] === 1 &&
    !first.negated &&
    first.bps >= 0
  ) {
    return new Map([[first.terms[0][0], { minBps: 0, maxBps: Infinity, [first.on]: first.bps }]]);
  }
  const statements = [
    ...new Set(group.flatMap(({ terms }) => terms.map(([statement]) => statement))),
  ];
  const places = new Map(statements.map((statement, place) => [statement, place]));
  const bounds = group.map((bound): Bound => ({
    ...bound,
    terms: bound.terms.map(([statement, times]) => [places.get(statement)!, times]),
  }));
  const weights = statements.map(weightOf);
  const satisfies = (rates: Rates[]): boolean =>
    rates.every(({ minBps, maxBps }) => minBps <= maxBps) &&
    bounds.every((bound) => holds(bound, (place) => rates[place]));

  let rates = splitEvenly(bounds, weights);
  // Sums that pull against each other can rule out the even split and still have a solution.
  if (rates && !satisfies(rates) && statements.length > 1)
    rates = splitByLinearProgram(bounds, weights);
  return rates && satisfies(rates)
    ? new Map(rates.map((one, place) => [statements[place], one]))
    : undefined;
}
