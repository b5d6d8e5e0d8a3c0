import { getOrCreate } from '@/lib/common/maps';
import { formatCount, listOf } from '@/lib/common/words';
import type { Reporter } from '@/lib/policy/reporter';
import { connectedGroups, type Bound, type Rates } from './bounds';
import type { Choice, RateFormula, Requirement } from './formula';
import { split } from './split';

/** Counted in terms looked at, so that a small formula may try many more combinations than a large one. */
export const MAX_SEARCHED_TERMS = 300_000;
const MOST_TERMS_TO_WHITTLE = 60;

interface ChosenBound extends Bound {
  /** The choices that led to it. */
  under: readonly Choice[];
}

/** Rates that make the formula true under one combination of branches. */
export interface Allocation {
  /** By statement. One that is missing has no guarantee and no cap. */
  rates: Map<number, Rates>;
  /** The bounds in force, in groups that share no statement. */
  groups: ChosenBound[][];
  branches: readonly number[];
}

function boundsUnder(requirement: Requirement, branches: readonly number[]): ChosenBound[] {
  const bounds: ChosenBound[] = [];
  const visit = (part: Requirement, under: readonly Choice[]): void => {
    if (Array.isArray(part)) for (const inner of part) visit(inner, under);
    else if ('branches' in part) visit(part.branches[branches[part.id]], [...under, part]);
    else
      bounds.push({
        on: part.on,
        terms: part.terms,
        atMost: part.atMost,
        bps: part.bps,
        span: part.span,
        negated: part.negated,
        under,
      });
  };
  visit(requirement, []);
  return bounds;
}

function comesBefore(a: readonly number[], b: readonly number[]): boolean {
  const first = a.findIndex((branch, index) => branch !== b[index]);
  return a[first] < b[first];
}

/**
 * The paper's localization: offers allocations, those with earlier branches first. When one fails,
 * only the choices behind the terms at fault are moved on, so unrelated choices do not multiply.
 */
export class Localizer {
  /** A limit ended the search, so there may be allocations that were never offered. */
  gaveUp = false;
  private readonly pending: (readonly number[])[];
  private readonly seen = new Set<string>();
  private searched = 0;
  private conflict?: ChosenBound[];
  private offered = false;

  constructor(
    private readonly formula: RateFormula,
    private readonly reporter: Reporter,
  ) {
    this.pending = [formula.choices.map(() => 0)];
  }

  /** Undefined when none is left. If there never was one, or a limit was passed, that is reported. */
  next(): Allocation | undefined {
    while (this.pending.length > 0) {
      const first = this.pending.reduce(
        (best, one, index) => (index > 0 && comesBefore(one, this.pending[best]) ? index : best),
        0,
      );
      const [branches] = this.pending.splice(first, 1);
      const bounds = boundsUnder(this.formula.requirement, branches);
      if (
        this.seen.size > 8 &&
        (this.searched += bounds.length + this.pending.length) > MAX_SEARCHED_TERMS
      ) {
        const why = `this formula has too many ways to choose among its "or"s: the search gave up after ${formatCount(MAX_SEARCHED_TERMS)} terms`;
        this.reporter.error(bounds.find(({ under }) => under.length > 0)!.span, why);
        this.gaveUp = true;
        return undefined;
      }
      const outcome = this.reporter.withinLimits(bounds[0]?.span, () =>
        this.allocate(bounds, branches),
      );
      this.gaveUp = outcome === undefined;
      if (outcome !== 'conflict') return outcome;
    }
    if (!this.offered) this.reportConflict(this.conflict!);
    return undefined;
  }

  /** Says that the guarantees of these statements cannot all be met. */
  reject({ groups, branches }: Allocation, statements: ReadonlySet<number>): void {
    const involved = groups.filter((group) =>
      group.some(({ terms }) => terms.some(([statement]) => statements.has(statement))),
    );
    this.moveOn(branches, involved.flat());
  }

  /** Tells the user which branch of each choice is in force. */
  reportChoices({ groups, branches }: Allocation): void {
    const byChoice = new Map<Choice, Bound[]>();
    for (const bound of groups.flat().sort((a, b) => a.span.from - b.span.from)) {
      for (const choice of bound.under) getOrCreate(byChoice, choice, () => []).push(bound);
    }
    for (const [choice, bounds] of byChoice) {
      const branch = branches[choice.id];
      const why = branch > 0 ? ', since no earlier one can be met' : '';
      this.reporter.notice(
        bounds[0].span,
        `branch ${branch + 1} of ${choice.branches.length} is chosen${why}: ${this.quote(bounds)}`,
      );
    }
  }

  private allocate(bounds: ChosenBound[], branches: readonly number[]): Allocation | 'conflict' {
    const groups = connectedGroups(bounds);
    const rates = new Map<number, Rates>();
    for (const group of groups) {
      const shares = this.split(group);
      if (!shares) {
        const core = this.whittle(group);
        this.conflict ??= core;
        this.moveOn(branches, core);
        return 'conflict';
      }
      for (const [statement, share] of shares) rates.set(statement, share);
    }
    this.offered = true;
    return { rates, groups, branches };
  }

  private split(group: readonly Bound[]): Map<number, Rates> | undefined {
    return split(group, (statement) => this.formula.weights.get(statement) ?? 1);
  }

  /** Drops each term that the contradiction does not need. */
  private whittle(group: ChosenBound[]): ChosenBound[] {
    if (group.length > MOST_TERMS_TO_WHITTLE) return group;
    return group.reduce((core, bound) => {
      const rest = core.filter((other) => other !== bound);
      return rest.length > 0 && !this.split(rest) ? rest : core;
    }, group);
  }

  private moveOn(branches: readonly number[], atFault: readonly ChosenBound[]): void {
    for (const choice of new Set(atFault.flatMap(({ under }) => under))) {
      const moved = branches.with(choice.id, branches[choice.id] + 1);
      if (moved[choice.id] === choice.branches.length || this.seen.has(moved.join())) continue;
      this.seen.add(moved.join());
      this.pending.push(moved);
    }
  }

  private quote(bounds: readonly Bound[]): string {
    return listOf(
      bounds.map(({ span, negated }) => `${negated ? '!' : ''}${this.reporter.excerpt(span)}`),
      6,
    );
  }

  private reportConflict(core: ChosenBound[]): void {
    const verb =
      core.length === 1
        ? 'can never hold'
        : core.length === 2
          ? 'cannot both hold'
          : 'cannot all hold';
    const lines = [`${this.quote(core)} ${verb}`];
    if (new Set(core.map(({ on }) => on)).size > 1)
      lines.push("a statement's guarantee cannot exceed its cap");
    if (core.some(({ under }) => under.length > 0))
      lines.push('no other choice of branches makes the formula true either');
    this.reporter.error(core[0].span, lines.join('\n'));
  }
}
