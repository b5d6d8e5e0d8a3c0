import { anyGround } from '@/lib/automata/any-ground';
import type { PathPattern } from '@/lib/automata/automaton';
import { buildAutomaton, buildNondeterministic, forEachElement } from '@/lib/automata/build';
import { pathBeyond } from '@/lib/automata/inclusion';
import { examplePath } from '@/lib/automata/operations';
import { LimitExceeded } from '@/lib/common/limit';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import type { NamedStatement, ResolvedPolicy } from '@/lib/policy/resolve';
import { ANY_LOCATION, ANY_PATH, findName, patternOf } from '@/lib/policy/resolve/pattern';
import type { Loop, PathExpression, Statement } from '@/lib/policy/syntax';
import type { PathConstraint } from '../plan';

export const MAX_CONSTRAINTS = 50_000;
export const MAX_STEPS_OF_ALL_PATHS = 200_000_000;

/** The source and destination nodes of a class. */
export type Ends = readonly [number, number];

/** Stand for any pair's. */
export const STRANGERS: Ends = [Number.MAX_SAFE_INTEGER - 1, Number.MAX_SAFE_INTEGER];

/** An automaton that allows every path is smaller than this. */
const FEW_STATES = 16;

/** How a statement's classes may travel: an index into Constraints.all, or a way to find each pair's. */
export interface StatementPath {
  drops: boolean;
  constraint: number | ((ends: Ends) => number);
}

/** The top-level elements of a path, less a loop's own ends, which it has with or without them. */
export function elementsOf(syntax: Statement | Loop): PathExpression[] {
  const parts = syntax.path.kind === 'sequence' ? syntax.path.parts : [syntax.path];
  if (syntax.kind !== 'loop') return parts;
  const is = (part: PathExpression, name: string): boolean =>
    part.kind === 'name' && part.text === name;
  return parts.slice(
    Number(is(parts[0], syntax.src.text)),
    is(parts.at(-1)!, syntax.dst.text) ? -1 : undefined,
  );
}

/** Whether a loop names `s` or `d` inside its path, so that each pair has a path of its own. */
export function namesItsEnds(syntax: Statement | Loop): boolean {
  if (syntax.kind !== 'loop') return false;
  const ends = [syntax.src.text, syntax.dst.text];
  return elementsOf(syntax).some((part) => ends.some((name) => findName(part, name)));
}

/** Turns path expressions into automata, once for all the statements that write the same. */
export class Constraints {
  readonly all: PathConstraint[] = [];
  private readonly byText = new Map<string, StatementPath>();
  /** Passing a limit is slow, so after that, paths only have their names looked up. */
  private gaveUp = false;
  private steps = 0;

  constructor(private readonly policy: ResolvedPolicy) {}

  /** Undefined after a reported fault. */
  pathOf(statement: NamedStatement): StatementPath | undefined {
    const { syntax } = statement;
    const { reporter } = this.policy;
    const variables =
      syntax.kind === 'loop' ? JSON.stringify([syntax.src.text, syntax.dst.text]) : '';
    const key = variables + reporter.text.slice(syntax.path.from, syntax.path.to);
    if (this.byText.has(key)) return this.byText.get(key);
    const parts = this.patterns(syntax, STRANGERS);
    if (!parts || this.gaveUp) return undefined;
    const path = reporter.withinLimits(syntax.path, () => this.build(syntax, parts));
    if (path) this.byText.set(key, path);
    else this.gaveUp = true;
    return path;
  }

  /** The statement's pattern, as a list of elements, for a pair. A loop's `a` becomes `s a d`. */
  patterns(syntax: Statement | Loop, ends: Ends): PathPattern[] | undefined {
    const variables = new Map(
      syntax.kind === 'loop'
        ? [
            [syntax.src.text, [ends[0]]],
            [syntax.dst.text, [ends[1]]],
          ]
        : [],
    );
    const parts = elementsOf(syntax).map((part) => patternOf(part, this.policy.scope, variables));
    if (!parts.every((part) => part !== undefined)) return undefined;
    // A class starts at s and ends at d, so a dot can stand for each, and all pairs share the automaton.
    return syntax.kind === 'loop' ? [ANY_LOCATION, ...parts, ANY_LOCATION] : parts;
  }

  private build(syntax: Statement | Loop, parts: PathPattern[]): StatementPath {
    const general = this.constraintOf(parts);
    const drops = examplePath(general.automaton) === undefined;
    if (drops && syntax.path.kind !== 'drop') {
      this.policy.reporter.warning(
        syntax.path,
        'no path matches this expression, so its packets are dropped; write drop if that is meant',
      );
    }
    if (!drops) this.warnOfOptionalFunctions(syntax.path, general, parts);
    if (!drops) this.warnOfIdleNegation(syntax.path, general, parts);

    if (drops || !namesItsEnds(syntax)) return { drops, constraint: this.add(general) };
    const byPair = new Map<string, number>();
    const forPair = (ends: Ends): number =>
      this.add(this.constraintOf(this.patterns(syntax, ends)!));
    return { drops, constraint: (ends) => getOrCreate(byPair, ends.join(), () => forPair(ends)) };
  }

  private constraintOf(parts: PathPattern[]): PathConstraint {
    const automaton = buildAutomaton({ kind: 'sequence', parts }, (steps) => (this.steps += steps));
    if (this.steps <= MAX_STEPS_OF_ALL_PATHS) return { automaton, carriers: this.carriers(parts) };
    throw new LimitExceeded(
      `the path expressions up to here are too intricate: their automata take over ${formatCount(MAX_STEPS_OF_ALL_PATHS)} steps to build`,
    );
  }

  private add(constraint: PathConstraint): number {
    if (this.all.length >= MAX_CONSTRAINTS) {
      throw new LimitExceeded(
        `a policy can have at most ${formatCount(MAX_CONSTRAINTS)} different path expressions; a loop that names s or d inside its path has one for each pair`,
      );
    }
    return this.all.push(constraint) - 1;
  }

  /** The hosts that the expression names, or whose function it names, other than as its two ends. */
  carriers(parts: readonly PathPattern[]): number[] {
    const nodes = this.policy.scope.topology?.nodes ?? [];
    const sets = new Set<readonly number[]>();
    const functions = new Set<string>();
    parts.forEach((part, index) => {
      if (part.kind === 'location' && (index === 0 || index === parts.length - 1)) return;
      forEachElement(part, (element, negated) => {
        if (negated) return;
        if (element.kind === 'function') functions.add(element.name);
        else if (element.locations) sets.add(element.locations);
      });
    });
    const named = new Set([...sets].flat());
    if (functions.size > 0) {
      nodes.forEach(
        (node, index) => node.functions?.some((name) => functions.has(name)) && named.add(index),
      );
    }
    return [...named].filter((index) => nodes[index]?.kind === 'host').sort((a, b) => a - b);
  }

  /** `.* !s1 .*` reads like a way around s1, but some stretch of every path is not just s1. */
  private warnOfIdleNegation(
    path: PathExpression,
    { automaton }: PathConstraint,
    parts: PathPattern[],
  ): void {
    let negates = false;
    forEachElement({ kind: 'sequence', parts }, (_, negated) => (negates ||= negated));
    if (!negates || automaton.accepting.length > FEW_STATES) return;
    if (pathBeyond(automaton, buildNondeterministic(ANY_PATH), anyGround([automaton]), () => {}))
      return;
    this.policy.reporter.warning(
      path,
      'every path matches this expression, so its "!" forbids nothing; to keep away from s1, write !(.* s1 .*)',
    );
  }

  /** One of `dpi | log` is needed, so neither is optional. A function is if a path needs nothing in its place. */
  private warnOfOptionalFunctions(
    path: PathExpression,
    { automaton }: PathConstraint,
    parts: PathPattern[],
  ): void {
    const wanted = new Set<string>();
    forEachElement(
      { kind: 'sequence', parts },
      (element, negated) => element.kind === 'function' && !negated && wanted.add(element.name),
    );
    const allows = (functions: string[]): boolean =>
      examplePath(automaton, functions) !== undefined;
    const required = [...wanted].filter(
      (name) => !allows([...wanted].filter((other) => other !== name)),
    );
    if (required.length === wanted.size || !allows(required)) return;
    for (const name of wanted) {
      if (required.includes(name)) continue;
      const use = findName(path, name)!;
      const shown = this.policy.reporter.excerpt(use);
      this.policy.reporter.warning(
        use,
        `this path makes ${shown} optional, so it may never be applied; to require it, write .* ${shown} .*`,
      );
    }
  }
}
