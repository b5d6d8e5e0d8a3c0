import { getOrCreate } from '@/lib/common/maps';
import type { HostNumber } from '../plan';

const MOST_PAIRS = 5;

export interface Pair {
  src: HostNumber;
  dst: HostNumber;
}

/** How many of one statement's classes, and the first few in the order of their hosts. */
export interface Sample {
  count: number;
  pairs: Pair[];
}

const compare = (a: Pair, b: Pair): number => a.src - b.src || a.dst - b.dst;

/** Counts classes by statement, in room that does not grow with their number. */
export class Tally {
  readonly byStatement = new Map<number, Sample>();
  count = 0;

  add(statement: number, pair: Pair): void {
    this.addSample(statement, 1, [pair]);
  }

  addAll(other: Tally): void {
    for (const [statement, { count, pairs }] of other.byStatement)
      this.addSample(statement, count, pairs);
  }

  private addSample(statement: number, count: number, pairs: readonly Pair[]): void {
    const own = getOrCreate(this.byStatement, statement, (): Sample => ({ count: 0, pairs: [] }));
    own.count += count;
    this.count += count;
    if (own.pairs.length < MOST_PAIRS || compare(pairs[0], own.pairs[MOST_PAIRS - 1]) < 0)
      own.pairs = own.pairs.concat(pairs).sort(compare).slice(0, MOST_PAIRS);
  }
}

/** What the loss of one link does. */
export class Impact {
  readonly cutOff = new Tally();
  readonly unguaranteed = new Tally();
  readonly moved = { guaranteed: 0, bestEffort: 0 };
  proven = true;
}
