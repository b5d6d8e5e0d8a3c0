import { LimitExceeded } from '@/lib/common/limit';
import { exactRate } from '@/lib/common/rates';
import { formatCount, listOf } from '@/lib/common/words';
import { Localizer } from '@/lib/compiler/localize';
import type { RateFormula } from '@/lib/compiler/localize/formula';
import type { Reporter } from '@/lib/policy/reporter';
import { CaseFinder, clustersOf } from '../clusters';
import { Budgets, type Budget } from './budgets';
import { ChildRates, type Asked, type Assumption, type Solved } from './child-rates';
import { takeLoneTerms } from './lone-terms';
import type { Overlaps } from './overlaps';
import type { Sides } from './sides';

/** Terms looked at in setting each choice of the child's against each of the parent's. */
export const MAX_COMPARED_TERMS = 5_000_000;

const ANY_CASE: Assumption = new Map();
const WHOLE = { from: 0, to: 0 };

/** Undefined if the formula cannot hold, which is reported. */
function solveFormula(formula: RateFormula, reporter: Reporter): Solved[] | undefined {
  const finder = new CaseFinder(formula);
  const solved = reporter.withinLimits(WHOLE, () =>
    clustersOf(formula).map((cluster): Solved => {
      const { parts, statements } = cluster;
      return { parts, statements, cases: finder.casesOf(cluster) };
    }),
  );
  if (!solved || solved.every(({ cases }) => cases.length > 0)) return solved;
  new Localizer(formula, reporter).next();
  return undefined;
}

function* assumptions(clusters: Solved[]): Generator<Assumption> {
  const places = clusters.map(() => 0);
  for (let moved = 0; moved >= 0;) {
    yield new Map(clusters.map((cluster, at) => [cluster, cluster.cases[places[at]]]));
    moved = places.findLastIndex((place, at) => place + 1 < clusters[at].cases.length);
    if (moved >= 0) places.fill(0, moved + 1)[moved]++;
  }
}

/**
 * The third and fourth rules. Whichever branches the child's formula takes, the parent's must have
 * branches whose caps and guarantees cover them.
 */
export class RateVerifier {
  private readonly budgets: Budgets;
  private compared = 0;

  private constructor(
    private readonly sides: Sides,
    private readonly overlaps: Overlaps,
    private readonly given: Solved[],
    private readonly rates: ChildRates,
  ) {
    this.budgets = new Budgets(sides, overlaps);
  }

  /** Undefined if one of the two formulas cannot hold, which is reported. */
  static of(sides: Sides, overlaps: Overlaps): RateVerifier | undefined {
    const { parent, child } = sides;
    const { lone, rest } = takeLoneTerms(child.formula, child.policy.statements.length);
    const given = solveFormula(parent.formula, parent.policy.reporter);
    const asked = solveFormula(rest, child.policy.reporter);
    return (
      given && asked && new RateVerifier(sides, overlaps, given, new ChildRates(child, lone, asked))
    );
  }

  verify(): void {
    const { parent, child } = this.sides;
    const unrated = new Set(parent.policy.statements.keys());
    child.policy.reporter.withinLimits(WHOLE, () => {
      for (const { cases, statements } of this.given) {
        for (const statement of statements) unrated.delete(statement);
        this.settle(cases.map((one) => this.budgets.ofCase(one, statements)));
      }
      for (const upper of unrated) this.settle([this.budgets.ofStatement(upper)]);
    });
  }

  /** `ways` has the budgets of each case of the parent's. */
  private settle(ways: Budget[][]): void {
    if (ways.length === 1) return this.report(ways[0], ANY_CASE);
    const covering = (assumption: Assumption): Budget[] | undefined =>
      ways.find((budgets) => budgets.every((budget) => this.fits(budget, assumption)));
    const forAll = covering(ANY_CASE);
    if (forAll) return this.report(forAll, ANY_CASE);
    for (const assumption of assumptions(this.rates.choicesIn(ways.flat()))) {
      if (covering(assumption)) continue;
      return this.report(
        ways[0],
        assumption,
        "\nno other branch of the parent's formula allows it",
      );
    }
  }

  private fits(budget: Budget, assumption: Assumption): boolean {
    if ((this.compared += budget.terms.length + assumption.size + 1) > MAX_COMPARED_TERMS) {
      throw new LimitExceeded(
        `this formula and the parent's have too many ways to choose among their "or"s: the search gave up after ${formatCount(MAX_COMPARED_TERMS)} terms`,
      );
    }
    return this.rates.asked(budget, assumption).bps <= budget.bps;
  }

  private report(budgets: Budget[], assumption: Assumption, lastWord = ''): void {
    const { reporter, statements } = this.sides.child.policy;
    for (const budget of budgets) {
      if (reporter.isFull('error') || budget.terms.length === 0) continue;
      const asked = this.rates.asked(budget, assumption);
      if (asked.bps > budget.bps) this.refuse(budget, asked, this.branches(asked) + lastWord);
      else if (budget.isOffered && asked.bps < budget.bps && !reporter.isFull('notice')) {
        reporter.notice(
          statements[budget.terms[0][0]].span,
          `the guarantees under ${budget.source()} take ${exactRate(asked.bps)} of its ${exactRate(budget.bps)}`,
        );
      }
    }
  }

  private refuse(budget: Budget, asked: Asked, ending: string): void {
    const { reporter, statements } = this.sides.child.policy;
    const { on, bps, terms } = budget;
    const rateOf = (lower: number): number => this.rates.rateOf(lower, on, asked);
    const lowers = terms.map(([lower]) => lower).filter((lower) => rateOf(lower) > 0);
    const names = (all: number[]): string => listOf(all.map((lower) => statements[lower].title));
    const uncapped = lowers.filter((lower) => rateOf(lower) === Infinity);
    if (uncapped.length > 0) {
      const [lower] = uncapped;
      const upper = this.overlaps.above[lower].find((one) => budget.uppers.includes(one))!;
      const example = this.overlaps.describe(this.overlaps.packets(lower, upper));
      return reporter.error(
        statements[lower].span,
        `${names(uncapped)} ${uncapped.length > 1 ? 'have' : 'has'} no cap, but ${budget.source()} allows ${exactRate(bps)}\n` +
          `for example, ${example} falls under it\ngive each statement under it a cap${ending}`,
      );
    }
    const last = lowers.at(-1) ?? terms[0][0];
    const [what, verb] = on === 'maxBps' ? ['cap', 'allows'] : ['guarantee', 'gives'];
    const isOne = lowers.length === 1 && terms.find(([lower]) => lower === last)![1] === 1;
    const sum = isOne
      ? `the ${what} of ${names(lowers)} ${rateOf(last) < asked.bps ? 'can be' : 'is'}`
      : `the ${what}s of ${names(lowers)} add up to`;
    reporter.error(
      this.rates.boundOn(last, on, asked)?.span ?? statements[last].span,
      `${sum} ${exactRate(asked.bps)}, but ${budget.source()} ${verb} ${bps > 0 ? exactRate(bps) : 'none'}\n` +
        `lower ${isOne ? 'it' : 'them'} by ${exactRate(asked.bps - bps)}${isOne ? '' : ' in all'}${ending}`,
    );
  }

  private branches({ cases }: Asked): string {
    const { reporter } = this.sides.child.policy;
    const quotes = [...cases.values()]
      .flatMap(({ chosen }) => chosen)
      .map(({ span, negated }) => `${negated ? '!' : ''}${reporter.excerpt(span)}`);
    return quotes.length > 0 ? `\nthat is where the formula takes ${listOf(quotes)}` : '';
  }
}
