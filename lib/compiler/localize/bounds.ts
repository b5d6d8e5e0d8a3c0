import { groupBy } from '@/lib/common/maps';
import type { Span } from '@/lib/policy/syntax';
import { sumOf, type Budget } from './even-shares';

/** A statement's rates. Without a cap, `maxBps` is infinite. */
export interface Rates {
  minBps: number;
  maxBps: number;
}

/** A term of the formula, or its negation: a sum of guarantees or of caps against a number. */
export interface Bound {
  on: keyof Rates;
  /** Statements by index, and how many times each is counted. */
  terms: Budget['terms'];
  atMost: boolean;
  bps: number;
  span: Span;
  negated: boolean;
}

export function holds(
  { on, terms, atMost, bps }: Bound,
  ratesOf: (statement: number) => Rates,
): boolean {
  const sum = sumOf(terms, (statement) => ratesOf(statement)[on]);
  return atMost ? sum <= bps : sum >= bps;
}

/** Groups bounds that share a statement, directly or through others. */
export function connectedGroups<B extends Pick<Bound, 'terms'>>(bounds: readonly B[]): B[][] {
  const leaders = new Map<number, number>();
  const leaderOf = (statement: number): number => {
    let leader = statement;
    while (leaders.has(leader)) leader = leaders.get(leader)!;
    for (let next = statement; next !== leader;) {
      const after = leaders.get(next)!;
      leaders.set(next, leader);
      next = after;
    }
    return leader;
  };
  for (const { terms } of bounds) {
    for (let at = 1; at < terms.length; at++) {
      const [first, other] = [leaderOf(terms[0][0]), leaderOf(terms[at][0])];
      if (first !== other) leaders.set(other, first);
    }
  }
  // A bound on constants alone is a group of its own.
  return [
    ...groupBy(bounds, (bound) =>
      bound.terms.length > 0 ? leaderOf(bound.terms[0][0]) : bound,
    ).values(),
  ];
}
