import { alphabetOf, classesByLocation, type Alphabet } from './automaton';
import type { Ground } from './inclusion';

/** Locations that no expression names. Two are enough to move among them. */
export const UNNAMED = [-1, -2];

/** Every path at all, as far as these alphabets can tell paths apart. */
export function anyGround(alphabets: Alphabet[]): Ground {
  const { classes, functions } = alphabetOf(
    alphabets.flatMap((alphabet) => alphabet.classes),
    alphabets.flatMap((alphabet) => alphabet.functions),
  );
  const named = classesByLocation({ classes, functions });
  const locations = [
    ...UNNAMED.filter((location) => !named.has(location)),
    ...classes.flatMap((members) => members.slice(0, 2)),
  ];
  // A path ends at another host than it starts at, so each location has a second place for starting.
  const places = [...locations.keys()];
  const count = places.length;
  let another = 'another';
  while (functions.includes(another)) another += '_';
  const applied = [...functions, another];
  return {
    starts: places.map((place) => count + place),
    isComplete: true,
    locationOf: (place) => locations[place % count],
    next: (place) => places.filter((other) => other !== place % count),
    functionsAt: () => applied,
    mayEnd: (place) => place < count,
  };
}
