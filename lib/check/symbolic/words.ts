import { getOrCreate } from '@/lib/common/maps';
import { ALL, EMPTY } from '@/lib/packets/diagram';
import type { FrameSet, FrameSets } from './frame-sets';

/** A value that differs among the frames of a set. Equal ones are the same object. */
export interface Varying {
  /** For each bit, from the lowest, the frames in which it is 1. */
  readonly bits: readonly FrameSet[];
  /** The bits that do not vary, and their value. */
  readonly fixed: number;
  readonly value: number;
  /** The answers of `equal`, by mask and then value. */
  readonly tests: Map<number, Map<number, FrameSet>>;
}

/** What a header field holds now, in terms of the frame that was sent. */
export type Word = number | Varying;

const WORD_BITS = 48;
export const FULL_MASK = 2 ** WORD_BITS - 1;

const HALF = 2 ** 24;
const POWERS = Array.from({ length: WORD_BITS + 1 }, (_, exponent) => 2 ** exponent);

/** Bit operators take 32 bits, and a MAC address has 48. */
export function and(a: number, b: number): number {
  return ((a / HALF) & (b / HALF)) * HALF + (a & b & (HALF - 1));
}

/** The word's bits under the mask, unless one of them varies. */
export function fixedUnder(word: Word, mask: number): number | undefined {
  if (typeof word === 'number') return mask === FULL_MASK ? word : and(word, mask);
  return and(word.fixed, mask) === mask ? and(word.value, mask) : undefined;
}

/** The frames in which a bit of the word is 1. */
export function bitOf(word: Word, bit: number): FrameSet {
  return typeof word === 'number' ? Math.floor(word / POWERS[bit]) % 2 : word.bits[bit];
}

export class Words {
  private readonly interned = new Map<string, Varying>();

  constructor(private readonly sets: FrameSets) {}

  of(bitAt: (bit: number) => FrameSet | undefined): Word {
    const bits: FrameSet[] = [];
    let [fixed, value] = [0, 0];
    for (let bit = 0; bit < WORD_BITS; bit++) {
      bits.push(bitAt(bit) ?? EMPTY);
      if (bits[bit] === EMPTY || bits[bit] === ALL) fixed += POWERS[bit];
      if (bits[bit] === ALL) value += POWERS[bit];
    }
    if (fixed === FULL_MASK) return value;
    const create = (): Varying => ({ bits, fixed, value, tests: new Map() });
    return getOrCreate(this.interned, bits.join(), create);
  }

  /** The frames in which the word's bits under the mask are `value`. */
  equal(word: Word, value: number, mask = FULL_MASK): FrameSet {
    if (typeof word === 'number') return fixedUnder(word, mask) === value ? ALL : EMPTY;
    if (and(value, word.fixed) !== and(word.value, mask)) return EMPTY;
    const byValue = getOrCreate(word.tests, mask, () => new Map<number, FrameSet>());
    return byValue.get(value) ?? byValue.set(value, this.cube(word, value, mask)).get(value)!;
  }

  /** The frames in which the two differ. */
  unequal(a: Word, b: Word): FrameSet {
    if (a === b) return EMPTY;
    const { sets } = this;
    let differing = EMPTY;
    for (let bit = 0; bit < WORD_BITS; bit++) {
      const [one, other] = [bitOf(a, bit), bitOf(b, bit)];
      differing = sets.union(differing, sets.choose(one, sets.subtract(ALL, other), other));
    }
    return differing;
  }

  overwrite(word: Word, value: number, mask: number): Word {
    const kept = fixedUnder(word, FULL_MASK - mask);
    if (kept !== undefined) return kept + and(value, mask);
    return this.of((bit) => bitOf(bitOf(mask, bit) === ALL ? value : word, bit));
  }

  /** `to`, with its lowest bits taken from `from`, starting at `offset`. */
  copy(from: Word, to: Word, offset: number, bits: number): Word {
    const mask = POWERS[bits] - 1;
    const slice = fixedUnder(from, mask * POWERS[offset]);
    if (slice !== undefined) return this.overwrite(to, slice / POWERS[offset], mask);
    return this.of((bit) => (bit < bits ? bitOf(from, offset + bit) : bitOf(to, bit)));
  }

  /** The word's value in one frame, as `leastMember` gives it. */
  valueIn(word: Word, member: readonly number[]): number {
    return this.of((bit) =>
      this.sets.hasMember(bitOf(word, bit), member) ? ALL : EMPTY,
    ) as number;
  }

  private cube({ bits }: Varying, value: number, mask: number): FrameSet {
    const { sets } = this;
    return bits.reduce((set, ones, bit) => {
      if (bitOf(mask, bit) === EMPTY) return set;
      return bitOf(value, bit) === ALL ? sets.intersect(set, ones) : sets.subtract(set, ones);
    }, ALL);
  }
}
