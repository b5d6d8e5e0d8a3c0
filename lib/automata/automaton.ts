/**
 * A path expression whose names are resolved. Locations are numbers; `locations: undefined` is any.
 */
export type PathPattern =
  | { kind: 'location'; locations?: readonly number[] }
  | { kind: 'function'; name: string }
  | { kind: 'sequence'; parts: readonly PathPattern[] }
  | { kind: 'choice'; parts: readonly PathPattern[] }
  | { kind: 'star' | 'plus' | 'optional' | 'not'; of: PathPattern };

/** One stop of a path, with the functions applied there in order. Neighbouring stops differ. */
export interface Visit {
  location: number;
  functions: string[];
}

/**
 * A path is spelled as letters: for each visit, one that enters the location, then one for each
 * function applied there. Letters are symbolic: locations that an expression cannot tell apart
 * share a class, and functions that it does not name share a slot.
 */
export interface Alphabet {
  /** Class 0 is every location that no other class lists, and lists none itself. */
  classes: number[][];
  functions: string[];
}

/** A minimal deterministic automaton, as plain data. It starts in state 0. */
export interface Automaton extends Alphabet {
  /** The state after `letter` in `state` is at `state * letterCount + letter`. */
  next: number[];
  accepting: boolean[];
}

/** The state from which nothing is accepted. It has no row of its own. */
export const DEAD = -1;

/** A class's letters: slot 0 enters, slot 1 + i applies function i, and the last applies any other. */
export const ENTER = 0;

export const MAX_AUTOMATON_STATES = 10_000;

export function slotCount(alphabet: Alphabet): number {
  return alphabet.functions.length + 2;
}

export function letterCount(alphabet: Alphabet): number {
  return alphabet.classes.length * slotCount(alphabet);
}

export function slotOfFunction(alphabet: Alphabet, name: string): number {
  const index = alphabet.functions.indexOf(name);
  return 1 + (index < 0 ? alphabet.functions.length : index);
}

export function classesByLocation(alphabet: Alphabet): Map<number, number> {
  return new Map(
    alphabet.classes.flatMap((members, index) => members.map((location) => [location, index])),
  );
}

export function step(
  automaton: Automaton,
  state: number,
  locationClass: number,
  slot: number,
): number {
  if (state === DEAD) return DEAD;
  return automaton.next[
    (state * automaton.classes.length + locationClass) * slotCount(automaton) + slot
  ];
}

export function accepts(automaton: Automaton, path: readonly Visit[]): boolean {
  const classOf = classesByLocation(automaton);
  let state = 0;
  for (const { location, functions } of path) {
    const locationClass = classOf.get(location) ?? 0;
    state = step(automaton, state, locationClass, ENTER);
    for (const name of functions) {
      state = step(automaton, state, locationClass, slotOfFunction(automaton, name));
    }
  }
  return state !== DEAD && automaton.accepting[state];
}

/** The coarsest alphabet that tells all the given sets and functions apart. */
export function alphabetOf(
  sets: Iterable<readonly number[]>,
  functions: Iterable<string>,
): Alphabet {
  const memberships = new Map<number, string>();
  let index = 0;
  for (const set of sets) {
    for (const location of new Set(set)) {
      memberships.set(location, `${memberships.get(location) ?? ''}${index},`);
    }
    index++;
  }
  const classes = new Map<string, number[]>([['', []]]);
  for (const [location, membership] of memberships) {
    const members = classes.get(membership);
    if (members) members.push(location);
    else classes.set(membership, [location]);
  }
  return { classes: [...classes.values()], functions: [...new Set(functions)] };
}
