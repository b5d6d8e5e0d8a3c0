import { getOrCreate } from '@/lib/common/maps';
import { formatCount, listOf } from '@/lib/common/words';
import type { Reporter } from '@/lib/policy/reporter';
import { connectedGroups, type Bound, type Rates } from './bounds';
import type { Choice, RateFormula, Requirement } from './formula';
import { split } from './split';
import { sizeOf, whittle } from './whittle';

/** Counted in terms looked at, so that a small formula may try many more combinations than a large one. */
export const MAX_SEARCHED_TERMS = 300_000;
/** So many combinations are tried however many terms stand outside the choices. */
const FREE_TRIES = 8;
/** Bounds the memory of the combinations that wait, each with an entry for every choice. */
const MAX_QUEUED_ENTRIES = 20 * MAX_SEARCHED_TERMS;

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

/** The choices behind these bounds that have a later branch. */
function movable(branches: readonly number[], bounds: readonly ChosenBound[]): Choice[] {
  const choices = new Set(bounds.flatMap(({ under }) => under));
  return [...choices].filter((choice) => branches[choice.id] + 1 < choice.branches.length);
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
  /** The earliest combination is last. */
  private readonly pending: (readonly number[])[];
  private readonly seen = new Set<string>();
  private searched = 0;
  private tries = 0;
  private queuedEntries = 0;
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
    for (let branches; (branches = this.pending.pop());) {
      const bounds = boundsUnder(this.formula.requirement, branches);
      if (++this.tries > FREE_TRIES) this.searched += sizeOf(bounds);
      if (this.searched > MAX_SEARCHED_TERMS || this.queuedEntries > MAX_QUEUED_ENTRIES) {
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
    this.moveOn(branches, [involved.flat()]);
  }

  /** Tells the user which branch of each choice is in force. */
  reportChoices({ groups, branches }: Allocation): void {
    if (branches.length === 0) return;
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
    const weightOf = (statement: number): number => this.formula.weights.get(statement) ?? 1;
    const spend = (terms: number): number => (this.searched += terms);
    const cores: ChosenBound[][] = [];
    for (const group of groups) {
      const shares = split(group, weightOf, spend);
      for (const [statement, share] of shares ?? []) rates.set(statement, share);
      if (shares) continue;
      const core = whittle(group, spend);
      cores.push(core);
      if (core.some(({ under }) => under.length > 0)) continue;
      // No choice of branches can mend this one, so it is the one to report.
      this.conflict = core;
      this.pending.length = 0;
      return 'conflict';
    }
    if (cores.length === 0) {
      this.offered = true;
      return { rates, groups, branches };
    }
    this.conflict ??= cores.find((core) => movable(branches, core).length === 0) ?? cores[0];
    this.moveOn(branches, cores);
    return 'conflict';
  }

  /** One choice behind each fault has to move. Where only one can, it does so along with the others like it. */
  private moveOn(branches: readonly number[], faults: readonly ChosenBound[][]): void {
    const ways = faults.map((fault) => movable(branches, fault));
    if (ways.some(({ length }) => length === 0)) return;
    const forced = ways.filter(({ length }) => length === 1).flat();
    for (const choices of forced.length > 0 ? [forced] : ways[0].map((choice) => [choice])) {
      const moved = [...branches];
      for (const { id } of choices) moved[id] = branches[id] + 1;
      this.enqueue(moved);
      // With so many to choose from, the search ends at its next step.
      if ((this.queuedEntries += moved.length) > MAX_QUEUED_ENTRIES) return;
    }
  }

  private enqueue(branches: readonly number[]): void {
    const { pending, seen } = this;
    const key = branches.join();
    if (seen.has(key)) return;
    seen.add(key);
    let place = 0;
    for (let past = pending.length; place < past;) {
      const middle = (place + past) >> 1;
      if (comesBefore(branches, pending[middle])) place = middle + 1;
      else past = middle;
    }
    pending.splice(place, 0, branches);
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
