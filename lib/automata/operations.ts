import {
  classesByLocation,
  DEAD,
  ENTER,
  letterCount,
  slotOfFunction,
  step,
  type Automaton,
  type Visit,
} from './automaton';
import { explore } from './explore';

export function complement(automaton: Automaton): Automaton {
  const letters = letterCount(automaton);
  return explore(automaton, {
    start: 0,
    key: (state) => state,
    accepts: (state) => state === DEAD || !automaton.accepting[state],
    next: (state, letter) => (state === DEAD ? DEAD : automaton.next[state * letters + letter]),
  });
}

/** Two locations of each class where it has them: enough to move within a class. */
function sampleLocations(automaton: Automaton): number[][] {
  const named = classesByLocation(automaton);
  const unnamed: number[] = [];
  for (let location = 0; unnamed.length < 2; location++) {
    if (!named.has(location)) unnamed.push(location);
  }
  return [unnamed, ...automaton.classes.slice(1).map((members) => members.slice(0, 2))];
}

function unnamedFunction(automaton: Automaton): string {
  let name = 'another';
  while (automaton.functions.includes(name)) name += '_';
  return name;
}

/** A shortest path that the automaton accepts and that applies only these functions, whatever the links. */
export function examplePath(
  automaton: Automaton,
  functions: readonly string[] = [...automaton.functions, unnamedFunction(automaton)],
): Visit[] | undefined {
  const samples = sampleLocations(automaton);
  interface Trail {
    state: number;
    locationClass: number;
    applied?: string;
    before?: Trail;
  }
  const queue: Trail[] = [{ state: 0, locationClass: -1 }];
  const seen = new Set<number>();
  const reach = (before: Trail, locationClass: number, applied?: string): void => {
    const slot = applied === undefined ? ENTER : slotOfFunction(automaton, applied);
    const state = step(automaton, before.state, locationClass, slot);
    const key = state * samples.length + locationClass;
    if (state === DEAD || seen.has(key)) return;
    seen.add(key);
    queue.push({ state, locationClass, applied, before });
  };
  const pathOf = (end: Trail): Visit[] => {
    const trails: Trail[] = [];
    for (let trail = end; trail.before; trail = trail.before) trails.push(trail);
    const path: Visit[] = [];
    for (const { locationClass, applied } of trails.reverse()) {
      const last = path.at(-1);
      if (applied !== undefined) last!.functions.push(applied);
      else
        path.push({
          location: samples[locationClass].find((one) => one !== last?.location)!,
          functions: [],
        });
    }
    return path;
  };
  // The first two trails to reach a state stand in different classes, so together they enter all.
  const departures = new Uint8Array(automaton.accepting.length);
  for (const trail of queue) {
    if (trail.before && automaton.accepting[trail.state]) return pathOf(trail);
    if (departures[trail.state] < 2) {
      departures[trail.state]++;
      samples.forEach((members, locationClass) => {
        if (members.length > Number(locationClass === trail.locationClass))
          reach(trail, locationClass);
      });
    }
    if (trail.before) for (const name of functions) reach(trail, trail.locationClass, name);
  }
  return undefined;
}
