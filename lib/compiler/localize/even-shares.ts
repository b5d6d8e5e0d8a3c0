import { MinHeap } from '@/lib/common/min-heap';

/** `low` and `high` are whole numbers or infinite. */
export interface Share {
  low: number;
  high: number;
  weight: number;
}

/** A sum of shares, each counted a positive number of times, that may be at most `most`. */
export interface Budget {
  terms: readonly (readonly [share: number, times: number])[];
  most: number;
}

export function sumOf(terms: Budget['terms'], valueOf: (share: number) => number): number {
  return terms.reduce((sum, [share, times]) => sum + times * valueOf(share), 0);
}

const atLevel = ({ low, high, weight }: Share, level: number): number =>
  Math.min(high, Math.max(low, weight * level));

/** The highest level at which the budget holds. The sum is linear between the shares' bounds. */
function tightLevel({ terms, most }: Budget, shares: Share[]): number {
  const sumAt = (level: number): number => sumOf(terms, (share) => atLevel(shares[share], level));
  if (sumAt(Infinity) <= most) return Infinity;
  const bends = terms.flatMap(([share]) => [
    shares[share].low / shares[share].weight,
    shares[share].high / shares[share].weight,
  ]);
  const levels = Float64Array.from([-Infinity, Infinity, ...bends]).sort();
  let below = 0;
  for (let above = levels.length - 1; above - below > 1;) {
    const middle = (below + above) >> 1;
    if (sumAt(levels[middle]) <= most) below = middle;
    else above = middle;
  }
  const rises = ({ low, high, weight }: Share): boolean =>
    low / weight <= levels[below] && high / weight >= levels[below + 1];
  const fixed = sumOf(terms, (share) =>
    rises(shares[share]) ? 0 : atLevel(shares[share], levels[below]),
  );
  const slope = sumOf(terms, (share) => (rises(shares[share]) ? shares[share].weight : 0));
  return slope > 0 ? Math.max(levels[below], (most - fixed) / slope) : levels[below];
}

/** Rounds down, then hands out what that leaves over, to the shares that lost the most first. */
function toWholeNumbers(
  exact: number[],
  shares: readonly Share[],
  budgets: readonly Budget[],
): number[] {
  const values = exact.map(Math.floor);
  const slack = budgets.map(({ terms, most }) => most - sumOf(terms, (share) => values[share]));
  const uses = shares.map((): [budget: number, times: number][] => []);
  budgets.forEach(({ terms }, budget) =>
    terms.forEach(([share, times]) => uses[share].push([budget, times])),
  );
  const losers = [...exact.keys()].filter((share) => exact[share] > values[share]);
  for (const share of losers.sort((a, b) => exact[b] - values[b] - (exact[a] - values[a]))) {
    if (uses[share].some(([budget, times]) => slack[budget] < times)) continue;
    values[share]++;
    for (const [budget, times] of uses[share]) slack[budget] -= times;
  }
  return values;
}

/**
 * Max-min fair whole numbers: all shares rise together, in step with their weights, and each stops
 * at its own bound or when a budget that it is in runs out. Undefined if the lows do not fit.
 */
export function evenShares(
  given: readonly Share[],
  budgets: readonly Budget[],
): number[] | undefined {
  if (given.some(({ low, high }) => low > high)) return undefined;
  if (budgets.some(({ terms, most }) => sumOf(terms, (share) => given[share].low) > most))
    return undefined;
  const shares = [...given];
  const heap = new MinHeap();
  budgets.forEach((budget, index) => heap.push(tightLevel(budget, shares), index));
  while (heap.minKey < Infinity) {
    const index = heap.pop();
    // Shares that have stopped since leave the others more room, so a level only ever rises.
    const level = tightLevel(budgets[index], shares);
    if (level > heap.minKey) {
      heap.push(level, index);
      continue;
    }
    for (const [share] of budgets[index].terms) {
      const value = atLevel(shares[share], level);
      shares[share] = { low: value, high: value, weight: shares[share].weight };
    }
  }
  return toWholeNumbers(
    shares.map(({ high }) => high),
    given,
    budgets,
  );
}
