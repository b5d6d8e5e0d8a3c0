import { replacement } from '@/lib/policy/fixes';
import { printName } from '@/lib/policy/names';
import { didYouMean, nearest } from '@/lib/policy/reporter';
import type { ResolvedPolicy } from '@/lib/policy/resolve';
import type { Formula, Name, Term } from '@/lib/policy/syntax';
import type { Bound } from './bounds';

/** A place where the formula leaves a choice: an `or`, or a negated `and`. */
export interface Choice {
  id: number;
  branches: Requirement[];
}

/** The formula with its negations pushed down to the terms. */
export type Requirement = Bound | Choice | Requirement[];

export interface RateFormula {
  requirement: Requirement;
  choices: Choice[];
  weights: Map<number, number>;
}

function tally(statements: (number | undefined)[]): Bound['terms'] {
  if (statements.length === 1 && statements[0] !== undefined) return [[statements[0], 1]];
  const times = new Map<number, number>();
  for (const statement of statements)
    if (statement !== undefined) times.set(statement, (times.get(statement) ?? 0) + 1);
  return [...times];
}

/** Joins all of a policy's formulas. Names that are no statement's are reported. */
export function gatherFormula({
  syntax,
  statements,
  indexes,
  reporter,
}: ResolvedPolicy): RateFormula {
  const indexOf = (name: Name): number | undefined => {
    const index = indexes.get(name.text);
    if (index === undefined && !syntax.brokenNames.has(name.text) && !reporter.isFull('error')) {
      const suggestion = nearest(name.text, indexes.keys());
      reporter.error(
        name,
        `there is no statement called ${reporter.excerpt(name)}${didYouMean(suggestion && printName(suggestion))}`,
        replacement(name, suggestion && printName(suggestion)),
      );
    }
    return index;
  };

  const boundOf = (term: Term, negated: boolean): Bound => {
    let { bps } = term.rate;
    const added = term.addends.map((addend) =>
      'bps' in addend ? void (bps -= addend.bps) : indexOf(addend),
    );
    const atMost = (term.kind === 'max') !== negated;
    // Rates are whole bit/s, so "less than n" is "at most n - 1".
    if (negated) bps += atMost ? -1 : 1;
    return {
      on: term.kind === 'min' ? 'minBps' : 'maxBps',
      terms: tally(added),
      atMost,
      bps,
      span: term,
      negated,
    };
  };

  const choices: Choice[] = [];
  const convert = (formula: Formula, negated: boolean): Requirement => {
    if ('of' in formula) return convert(formula.of, !negated);
    if (!('parts' in formula)) return boundOf(formula, negated);
    if ((formula.kind === 'and') !== negated)
      return formula.parts.map((part) => convert(part, negated));
    const choice: Choice = { id: choices.length, branches: [] };
    choices.push(choice);
    choice.branches = formula.parts.map((part) => convert(part, negated));
    return choice;
  };

  const requirement: Requirement[] = [];
  const weights = new Map<number, number>();
  for (const item of syntax.items) {
    if (item.kind === 'formula') requirement.push(convert(item.formula, false));
    const statement = item.kind === 'weight' ? indexOf(item.statement) : undefined;
    if (item.kind !== 'weight' || statement === undefined) continue;
    if (weights.has(statement))
      reporter.error(item, `${statements[statement].title} already has a weight`);
    weights.set(statement, item.weight);
  }
  return { requirement, choices, weights };
}
