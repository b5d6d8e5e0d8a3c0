import { getOrCreate } from '@/lib/common/maps';
import {
  classesByLocation,
  DEAD,
  ENTER,
  slotCount,
  slotOfFunction,
  step,
  type Alphabet,
  type Automaton,
  type PathPattern,
  type Visit,
} from './automaton';
import { MAY_NOT_SHARE, MODES, MUST_LEAVE, pushFreeMoves, type Nondeterministic } from './build';

/** Where paths can go. A place stands for a location, and places are numbered from 0. */
export interface Ground {
  starts: readonly number[];
  locationOf(place: number): number;
  next(place: number): readonly number[];
  functionsAt(place: number): readonly string[];
  mayEnd(place: number): boolean;
  /** Whether the outer side is barred from going on from a place, or from applying a function there. */
  bars?(place: number, applies: boolean): boolean;
  /** Each location leads to all others, so leaving from two of them is as good as leaving from all. */
  isComplete?: boolean;
}

const NOWHERE = -1;

interface Trail {
  configuration: number;
  state: number;
  place: number;
  /** The last letter's function, if it was not the entry to the place. */
  applied: string | undefined;
  /** The trail before that letter. */
  before: Trail | undefined;
}

function pathOf(end: Trail, ground: Ground): Visit[] {
  const trails: Trail[] = [];
  for (let trail = end; trail.before; trail = trail.before) trails.push(trail);
  const path: Visit[] = [];
  for (const { place, applied } of trails.reverse()) {
    if (applied === undefined) path.push({ location: ground.locationOf(place), functions: [] });
    else path.at(-1)!.functions.push(applied);
  }
  return path;
}

/**
 * A shortest path on the ground that `inner` allows and `outer` does not. The inner side is never
 * made deterministic, so the work grows in step with its size. `spend` is told of the steps taken.
 */
export function pathBeyond(
  outer: Automaton,
  inner: Nondeterministic,
  ground: Ground,
  spend: (steps: number) => void,
): Visit[] | undefined {
  const { points, final, alphabet, classOf } = inner;
  const outerClassOf = classesByLocation(outer);
  const [slots, states] = [slotCount(alphabet), outer.accepting.length + 1];
  const innerClass = (place: number): number => classOf.get(ground.locationOf(place)) ?? 0;
  const seen = new Set<number>();
  const departures = new Map<number, number[]>();
  const queue: Trail[] = [];

  /** Queues the trails that can read, or end, among all that follow freely. */
  const arrive = (
    start: number,
    state: number,
    place: number,
    applied?: string,
    before?: Trail,
  ): void => {
    const hasJustEntered = applied === undefined;
    const where = ((place + 1) * 2 + Number(hasJustEntered)) * states + state + 1;
    const lastClass = place === NOWHERE ? 0 : innerClass(place);
    const stack = [start];
    let steps = 0;
    for (let configuration; (configuration = stack.pop()) !== undefined; steps++) {
      const key = where * points.length * MODES + configuration;
      if (seen.size === seen.add(key).size) continue;
      const index = Math.floor(configuration / MODES);
      if (points[index].read || index === final)
        queue.push({ configuration, state, place, applied, before });
      pushFreeMoves(stack, points[index], configuration % MODES, lastClass, hasJustEntered);
    }
    spend(steps);
  };

  const read = (trail: Trail, place: number, name?: string): void => {
    const slotIn = (letters: Alphabet): number =>
      name === undefined ? ENTER : slotOfFunction(letters, name);
    const point = points[Math.floor(trail.configuration / MODES)];
    const target = point.read!(innerClass(place) * slots + slotIn(alphabet));
    if (target === DEAD) return;
    const isBarred = trail.place !== NOWHERE && ground.bars?.(trail.place, name !== undefined);
    const outerClass = outerClassOf.get(ground.locationOf(place)) ?? 0;
    const state = isBarred ? DEAD : step(outer, trail.state, outerClass, slotIn(outer));
    arrive(target * MODES, state, place, name, trail);
  };

  const leavesAnew = ({ configuration, state, place }: Trail): boolean => {
    if (!ground.isComplete || place === NOWHERE) return true;
    const key = Math.floor(configuration / MODES) * states + state;
    const from = getOrCreate(departures, key, () => []);
    const location = ground.locationOf(place);
    return from.length < 2 && !from.includes(location) && from.push(location) > 0;
  };

  arrive(MAY_NOT_SHARE, 0, NOWHERE);
  for (const trail of queue) {
    const { configuration, state, place } = trail;
    const index = Math.floor(configuration / MODES);
    const isBeyond = index === final && (state === DEAD || !outer.accepting[state]);
    if (isBeyond && place !== NOWHERE && ground.mayEnd(place)) return pathOf(trail, ground);
    if (!points[index].read) continue;
    if (leavesAnew(trail)) {
      const onward = place === NOWHERE ? ground.starts : ground.next(place);
      spend(onward.length);
      for (const next of onward) read(trail, next);
    }
    if (place === NOWHERE || configuration % MODES === MUST_LEAVE) continue;
    for (const name of ground.functionsAt(place)) read(trail, place, name);
  }
  return undefined;
}

/**
 * A pattern that allows all that this one does, and tells only an alphabet's classes of locations
 * apart. `others` stands for its class 0.
 */
export function coarsened(
  pattern: PathPattern,
  alphabet: Alphabet,
  others: readonly number[],
): PathPattern {
  const classOf = classesByLocation(alphabet);
  const sets = new Map<string, readonly number[]>();
  const widen = (locations: readonly number[], isNegated: boolean): readonly number[] => {
    const counts = new Map<number, number>();
    for (const location of new Set(locations)) {
      const index = classOf.get(location) ?? 0;
      counts.set(index, (counts.get(index) ?? 0) + 1);
    }
    // Under a negation, a smaller set allows more.
    const kept = [...counts.keys()].filter(
      (index) => !isNegated || counts.get(index) === alphabet.classes[index].length,
    );
    return getOrCreate(sets, kept.sort().join(), () =>
      kept.flatMap((index) => (index === 0 ? others : alphabet.classes[index])),
    );
  };
  const convert = (part: PathPattern, isNegated: boolean): PathPattern => {
    if ('parts' in part)
      return { ...part, parts: part.parts.map((one) => convert(one, isNegated)) };
    if ('of' in part) return { ...part, of: convert(part.of, isNegated !== (part.kind === 'not')) };
    if (part.kind === 'function' || !part.locations) return part;
    return { kind: 'location', locations: widen(part.locations, isNegated) };
  };
  return convert(pattern, false);
}
