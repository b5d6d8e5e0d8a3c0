import { LimitExceeded } from '@/lib/common/limit';
import { formatCount } from '@/lib/common/words';
import { connectedGroups, type Bound, type Rates } from '@/lib/compiler/localize/bounds';
import type { Choice, RateFormula, Requirement } from '@/lib/compiler/localize/formula';
import { split } from '@/lib/compiler/localize/split';

/** In all the combinations of one formula's branches together. */
export const MAX_CASE_TERMS = 500_000;

/** One combination of branches that can hold, and the rates that the compiler picks for it. */
export interface Case {
  bounds: Bound[];
  /** Those of the bounds that stand under an `or`. */
  chosen: Bound[];
  rates: Map<number, Rates>;
}

/** A part of a formula that shares no statement with the rest. */
export interface Cluster {
  parts: (Bound | Choice)[];
  statements: number[];
}

export const NO_RATES: Rates = { minBps: 0, maxBps: Infinity };

export const isChoice = (part: Bound | Choice): part is Choice => 'branches' in part;

export function conjuncts(
  requirement: Requirement,
  parts: (Bound | Choice)[] = [],
): (Bound | Choice)[] {
  if (!Array.isArray(requirement)) parts.push(requirement);
  else for (const inner of requirement) conjuncts(inner, parts);
  return parts;
}

export function termsOf(part: Bound | Choice): Bound['terms'] {
  return isChoice(part) ? conjuncts(part.branches).flatMap(termsOf) : part.terms;
}

export function clustersOf({ requirement }: RateFormula): Cluster[] {
  const parts = conjuncts(requirement).map((part) => ({ part, terms: termsOf(part) }));
  return connectedGroups(parts).map((group) => {
    const statements: number[] = [];
    for (const { terms } of group) for (const [statement] of terms) statements.push(statement);
    return {
      parts: group.map(({ part }) => part),
      statements: statements.length > 1 ? [...new Set(statements)] : statements,
    };
  });
}

/** Gives the cases of a formula's clusters, those with earlier branches first. */
export class CaseFinder {
  private spent = 0;

  constructor(private readonly formula: RateFormula) {}

  casesOf({ parts }: Cluster): Case[] {
    const always = parts.filter((part): part is Bound => !isChoice(part));
    if (always.length === parts.length) return this.solve(always, []);
    return this.combinations(parts.filter(isChoice)).flatMap((chosen) => {
      this.spend(always.length);
      return this.solve([...always, ...chosen], chosen);
    });
  }

  private combinations(parts: (Bound | Choice)[]): Bound[][] {
    return parts.reduce<Bound[][]>(
      (earlier, part) => {
        const ways = isChoice(part)
          ? part.branches.flatMap((branch) => this.combinations(conjuncts(branch)))
          : [[part]];
        return earlier.flatMap((first) =>
          ways.map((way) => (this.spend(first.length + way.length), [...first, ...way])),
        );
      },
      [[]],
    );
  }

  private solve(bounds: Bound[], chosen: Bound[]): Case[] {
    const rates = new Map<number, Rates>();
    for (const group of bounds.length > 1 ? connectedGroups(bounds) : [bounds]) {
      const shares = split(group, this.weightOf, () => {});
      if (!shares) return [];
      for (const [statement, share] of shares) rates.set(statement, share);
    }
    return [{ bounds, chosen, rates }];
  }

  private readonly weightOf = (statement: number): number =>
    this.formula.weights.get(statement) ?? 1;

  private spend(terms: number): void {
    if ((this.spent += terms) <= MAX_CASE_TERMS) return;
    throw new LimitExceeded(
      `this formula has too many ways to choose among its "or"s: each must be verified, and they hold over ${formatCount(MAX_CASE_TERMS)} terms`,
    );
  }
}
