import type { Step } from '../plan';
import type { Formulation } from './selection';

/** One variable for each of the given routes of each demand, of which it takes exactly one. */
export function pathFormulation(choices: readonly (readonly (readonly Step[])[])[]): Formulation {
  return {
    candidates: choices.flatMap((routes, demand) =>
      routes.map((steps) => ({ demand, steps, entries: [[demand, 1] as const] })),
    ),
    equations: choices.map(() => 1),
    routesOf: (used) => used.map(({ steps }) => steps),
    candidatesOf(routes) {
      let first = 0;
      return choices.map(
        (own, demand) => (first += own.length) - own.length + own.indexOf(routes[demand]),
      );
    },
  };
}
