import type { Bound } from './bounds';
import { contradicts, type Spend } from './split';

/** Terms looked at for one contradiction. Past it, those not yet cleared are kept. */
const MOST_EFFORT = 500_000;

/** Whittling a small group is cheap, and is not held against the search. */
const FREE_EFFORT = 1_000;

export function sizeOf(bounds: readonly Bound[]): number {
  return bounds.reduce((sum, { terms }) => sum + Math.max(1, terms.length), 0);
}

/** Drops the bounds that a contradiction does not need: many at a time, and at last one by one. */
export function whittle<B extends Bound>(group: B[], spend: Spend): B[] {
  let core = group;
  let effort = 0;
  for (let size = core.length; size > 1;) {
    size = Math.ceil(size / 2);
    for (let at = 0; at < core.length && effort < MOST_EFFORT;) {
      const rest = core.toSpliced(at, size);
      effort += sizeOf(rest);
      if (rest.length > 0 && contradicts(rest, (terms) => (effort += terms))) core = rest;
      else at += size;
    }
  }
  spend(Math.max(0, effort - FREE_EFFORT));
  return core;
}
