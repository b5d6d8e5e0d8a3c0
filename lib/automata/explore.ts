import { LimitExceeded } from '@/lib/common/limit';
import { formatCount } from '@/lib/common/words';
import {
  DEAD,
  letterCount,
  MAX_AUTOMATON_STATES,
  type Alphabet,
  type Automaton,
} from './automaton';

export const MAX_AUTOMATON_TRANSITIONS = 4_000_000;

/** A deterministic machine whose states are made as they are reached. */
export interface Machine<State> {
  start: State;
  key(state: State): string | number;
  accepts(state: State): boolean;
  /** Undefined where nothing can be accepted any more. */
  next(state: State, letter: number): State | undefined;
}

export function automatonTooLarge(limit: number, unit: string): LimitExceeded {
  return new LimitExceeded(
    `this path expression is too intricate: its automaton takes over ${formatCount(limit)} ${unit}`,
  );
}

/** The minimal automaton of a machine. */
export function explore<State>(alphabet: Alphabet, machine: Machine<State>): Automaton {
  const letters = letterCount(alphabet);
  const states = [machine.start];
  const ids = new Map([[machine.key(machine.start), 0]]);
  const next: number[] = [];
  for (const state of states) {
    if (states.length > MAX_AUTOMATON_STATES)
      throw automatonTooLarge(MAX_AUTOMATON_STATES, 'states');
    if (states.length * letters > MAX_AUTOMATON_TRANSITIONS) {
      throw automatonTooLarge(MAX_AUTOMATON_TRANSITIONS, 'transitions');
    }
    for (let letter = 0; letter < letters; letter++) {
      const target = machine.next(state, letter);
      if (target === undefined) {
        next.push(DEAD);
        continue;
      }
      const key = machine.key(target);
      if (!ids.has(key)) ids.set(key, states.push(target) - 1);
      next.push(ids.get(key)!);
    }
  }
  const { classes, functions } = alphabet;
  return minimize({ classes, functions, next, accepting: states.map(machine.accepts) });
}

/** How many letters each state is from acceptance; -1 where it cannot get there. */
function distancesToAcceptance({ next, accepting }: Automaton, letters: number): Int32Array {
  const sources = accepting.map((): number[] => []);
  next.forEach((target, at) => {
    const source = Math.floor(at / letters);
    if (target !== DEAD && sources[target].at(-1) !== source) sources[target].push(source);
  });
  const distances = new Int32Array(accepting.length).fill(-1);
  const queue = [...accepting.keys()].filter((state) => accepting[state]);
  for (const state of queue) distances[state] = 0;
  for (const state of queue) {
    for (const source of sources[state]) {
      if (distances[source] >= 0) continue;
      distances[source] = distances[state] + 1;
      queue.push(source);
    }
  }
  return distances;
}

/** Moore's refinement. Starting from distances settles a long chain of states in one round. */
function equivalenceBlocks(automaton: Automaton, letters: number): Int32Array {
  let blocks = distancesToAcceptance(automaton, letters);
  let count = new Set(blocks.filter((block) => block !== DEAD)).size;
  for (;;) {
    const current = blocks;
    const ids = new Map<string, number>();
    blocks = current.map((block, state) => {
      if (block === DEAD) return DEAD;
      let signature = `${block}`;
      let previous = NaN;
      for (let letter = 0; letter < letters; letter++) {
        const target = automaton.next[state * letters + letter];
        const targetBlock = target === DEAD ? DEAD : current[target];
        if (targetBlock !== previous) signature += `,${letter}:${(previous = targetBlock)}`;
      }
      if (!ids.has(signature)) ids.set(signature, ids.size);
      return ids.get(signature)!;
    });
    if (ids.size === count) return blocks;
    count = ids.size;
  }
}

/** States are numbered as a breadth-first search meets them, so equal languages give equal tables. */
function minimize(automaton: Automaton): Automaton {
  const letters = letterCount(automaton);
  const blocks = equivalenceBlocks(automaton, letters);
  const representatives = [0];
  const ids = new Map([[blocks[0], 0]]);
  const next: number[] = [];
  for (const state of representatives) {
    for (let letter = 0; letter < letters; letter++) {
      const target = automaton.next[state * letters + letter];
      if (target === DEAD || blocks[target] === DEAD) {
        next.push(DEAD);
        continue;
      }
      if (!ids.has(blocks[target])) ids.set(blocks[target], representatives.push(target) - 1);
      next.push(ids.get(blocks[target])!);
    }
  }
  return {
    ...automaton,
    next,
    accepting: representatives.map((state) => automaton.accepting[state]),
  };
}
