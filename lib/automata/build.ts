import { getOrCreate } from '@/lib/common/maps';
import {
  alphabetOf,
  classesByLocation,
  DEAD,
  ENTER,
  letterCount,
  slotCount,
  slotOfFunction,
  type Alphabet,
  type Automaton,
  type PathPattern,
} from './automaton';
import { automatonTooLarge, explore } from './explore';
import { complement } from './operations';

export const MAX_AUTOMATON_STEPS = 60_000_000;
/** A transition of a complement is explored and minimized twice. */
const STEPS_PER_TRANSITION = 10;

/**
 * What the next element may do with the location that the last letter was at.
 * An element may share it, which lets one location match several elements in a row. A complement
 * shares nothing with its neighbours, or repeating a location would be a way around it.
 */
const MAY_SHARE = 0;
export const MAY_NOT_SHARE = 1;
/** A complement has taken the entry to this location, so its first function is taken too. */
export const MUST_LEAVE = 2;
export const MODES = 3;

/** A state of the nondeterministic automaton. */
export interface Point {
  /** Where a letter leads from here. */
  read?: (letter: number) => number;
  /** Moves that read nothing. */
  free: number[];
  /** A move that reads nothing, open while the last letter's class is one of these. */
  share?: { to: number; at: (locationClass: number) => boolean };
  /** The end of a complement. `empty` when it has read nothing. */
  exit?: { to: number; empty: boolean };
}

interface Context {
  alphabet: Alphabet;
  classOf: Map<number, number>;
  classesOf: Map<readonly number[], Set<number>>;
  steps: number;
}

function spend(context: Context, steps: number): void {
  if ((context.steps += steps) > MAX_AUTOMATON_STEPS)
    throw automatonTooLarge(MAX_AUTOMATON_STEPS, 'steps to build');
}

/** Thompson's construction. Each fragment runs from a given point to a new one, which it returns. */
class Fragments {
  readonly points: Point[] = [];

  constructor(private readonly context: Context) {}

  point(): number {
    return this.points.push({ free: [] }) - 1;
  }

  add(pattern: PathPattern, from: number): number {
    if (pattern.kind === 'sequence')
      return pattern.parts.reduce((at, part) => this.add(part, at), from);
    const start = this.point();
    const end = this.point();
    this.points[from].free.push(start);
    switch (pattern.kind) {
      case 'location':
        this.addLocation(pattern.locations, start, end);
        break;
      case 'function':
        this.addFunction(pattern.name, start, end);
        break;
      case 'not':
        this.addComplement(pattern.of, start, end);
        break;
      case 'choice':
        for (const part of pattern.parts) this.points[this.add(part, start)].free.push(end);
        break;
      default: {
        const after = this.points[this.add(pattern.of, start)];
        after.free.push(end);
        if (pattern.kind !== 'optional') after.free.push(start);
        if (pattern.kind !== 'plus') this.points[from].free.push(end);
      }
    }
    return end;
  }

  /** A location matches a visit whatever is applied during it. */
  private addLocation(locations: readonly number[] | undefined, start: number, end: number): void {
    const slots = slotCount(this.context.alphabet);
    const { classOf, classesOf } = this.context;
    const classes =
      locations &&
      getOrCreate(classesOf, locations, () => new Set(locations.map((one) => classOf.get(one)!)));
    const at = (locationClass: number): boolean => !classes || classes.has(locationClass);
    const inside = this.point();
    this.points[start].read = (letter) => (at(Math.floor(letter / slots)) ? inside : DEAD);
    this.points[start].share = { to: inside, at };
    // No path applies a function away from where it is. Reading such letters would multiply the states.
    this.points[inside].read = (letter) =>
      letter % slots !== ENTER && at(Math.floor(letter / slots)) ? inside : DEAD;
    this.points[inside].free.push(end);
  }

  private addFunction(name: string, start: number, end: number): void {
    const slots = slotCount(this.context.alphabet);
    const slot = slotOfFunction(this.context.alphabet, name);
    const entered = this.point();
    const apply = (letter: number): number => (letter % slots === slot ? end : DEAD);
    this.points[start].read = (letter) => (letter % slots === ENTER ? entered : apply(letter));
    this.points[entered].read = apply;
  }

  private addComplement(pattern: PathPattern, start: number, end: number): void {
    const automaton = complement(determinize(pattern, this.context));
    spend(this.context, STEPS_PER_TRANSITION * automaton.next.length);
    const letters = letterCount(automaton);
    const copies = automaton.accepting.map(() => this.point());
    const copy = (state: number, point: Point, empty: boolean): void => {
      point.read = (letter) => copies[automaton.next[state * letters + letter]] ?? DEAD;
      if (automaton.accepting[state]) point.exit = { to: end, empty };
    };
    copy(0, this.points[start], true);
    copies.forEach((point, state) => copy(state, this.points[point], false));
  }
}

/** Adds the configurations, each a point and a mode, that follow from one with no letter read. */
export function pushFreeMoves(
  configurations: number[],
  { free, share, exit }: Point,
  mode: number,
  lastClass: number,
  hasJustEntered: boolean,
): void {
  for (const to of free) configurations.push(to * MODES + mode);
  if (mode === MAY_SHARE && share?.at(lastClass)) configurations.push(share.to * MODES);
  if (!exit) return;
  const mustLeave = mode === MUST_LEAVE || (!exit.empty && hasJustEntered);
  configurations.push(exit.to * MODES + (mustLeave ? MUST_LEAVE : MAY_NOT_SHARE));
}

/** The subset construction, over configurations. */
function determinize(pattern: PathPattern, context: Context): Automaton {
  const fragments = new Fragments(context);
  const final = fragments.add(pattern, fragments.point());
  const { points } = fragments;
  const slots = slotCount(context.alphabet);
  const visited = new Int32Array(points.length * MODES);
  let round = 0;

  const close = (stack: number[], letter: number): number[] => {
    const kept: number[] = [];
    round++;
    for (let configuration; (configuration = stack.pop()) !== undefined;) {
      if (visited[configuration] === round) continue;
      visited[configuration] = round;
      context.steps++;
      const mode = configuration % MODES;
      const index = (configuration - mode) / MODES;
      const point = points[index];
      if (point.read || index === final)
        kept.push(index * MODES + (mode === MUST_LEAVE ? mode : 0));
      pushFreeMoves(stack, point, mode, Math.floor(letter / slots), letter % slots === ENTER);
    }
    // Each one kept is sorted and spelled into a key, and a long list costs more for each.
    spend(context, kept.length * Math.min(10, Math.ceil(kept.length / 1000)));
    const sorted = Int32Array.from(kept).sort();
    kept.length = 0;
    for (const one of sorted) if (one !== kept.at(-1)) kept.push(one);
    return kept;
  };

  return explore(context.alphabet, {
    start: close([MAY_NOT_SHARE], 0),
    key: (configurations) => configurations.join(),
    accepts: (configurations) => configurations.some((one) => Math.floor(one / MODES) === final),
    next(configurations, letter) {
      const targets: number[] = [];
      for (const configuration of configurations) {
        if (configuration % MODES === MUST_LEAVE && letter % slots !== ENTER) continue;
        const target = points[Math.floor(configuration / MODES)].read?.(letter) ?? DEAD;
        if (target !== DEAD) targets.push(target * MODES);
      }
      spend(context, configurations.length);
      return targets.length > 0 ? close(targets, letter) : undefined;
    },
  });
}

/** Visits each location and function element, with whether it stands under an odd number of `!`. */
export function forEachElement(
  pattern: PathPattern,
  visit: (element: PathPattern & { kind: 'location' | 'function' }, negated: boolean) => void,
  negated = false,
): void {
  if ('parts' in pattern) for (const part of pattern.parts) forEachElement(part, visit, negated);
  else if ('of' in pattern) forEachElement(pattern.of, visit, negated !== (pattern.kind === 'not'));
  else visit(pattern, negated);
}

function contextOf(pattern: PathPattern): Context {
  const sets = new Set<readonly number[]>();
  const functions: string[] = [];
  forEachElement(pattern, (element) => {
    if (element.kind === 'function') functions.push(element.name);
    else if (element.locations) sets.add(element.locations);
  });
  const alphabet = alphabetOf(sets, functions);
  return { alphabet, classOf: classesByLocation(alphabet), classesOf: new Map(), steps: 0 };
}

/** It starts at point 0, and grows with the pattern, but for the complements in it. */
export interface Nondeterministic extends Pick<Context, 'alphabet' | 'classOf'> {
  points: Point[];
  final: number;
}

export function buildNondeterministic(pattern: PathPattern): Nondeterministic {
  const context = contextOf(pattern);
  const fragments = new Fragments(context);
  const final = fragments.add(pattern, fragments.point());
  return { ...context, points: fragments.points, final };
}

/** `onBuilt` is told how many steps it took. */
export function buildAutomaton(pattern: PathPattern, onBuilt?: (steps: number) => void): Automaton {
  const context = contextOf(pattern);
  const automaton = determinize(pattern, context);
  onBuilt?.(context.steps);
  return automaton;
}
