import { getOrCreate } from '@/lib/common/maps';
import { ALL, Diagrams, EMPTY } from '@/lib/packets/diagram';
import { FIELD_BITS } from '@/lib/packets/fields';
import type { StoredSets } from '@/lib/packets/packet-space';

/** A set of frames, as their sender made them: a node of one FrameSets. */
export type FrameSet = number;

/** A policy's fields come first and in their own order, so that its sets keep their variables. */
const WIDTHS = {
  ...FIELD_BITS,
  'arp.op': 16,
  'arp.sha': 48,
  'arp.spa': 32,
  'arp.tha': 48,
  'arp.tpa': 32,
};

export type InputField = keyof typeof WIDTHS;

const variablesOf = (widths: object): string[] =>
  Object.entries(widths).flatMap(([field, bits]) => Array<string>(bits).fill(field));
const FIELD_OF_VARIABLE = variablesOf(WIDTHS);
const FIRST_TEXT = FIELD_OF_VARIABLE.length;
const FIRST_STORED_TEXT = variablesOf(FIELD_BITS).length;

const MEMO_BITS = 16;
const [INTERSECT, SUBTRACT, UNION] = [1, 2, 3];

/** Sets over the bits of every header, and one variable for each text that a payload may hold. */
export class FrameSets extends Diagrams {
  /** Operands, operation and result. Pair after pair of hosts asks the same few questions. */
  private readonly memo = new Int32Array(4 << MEMO_BITS);
  private readonly byText = new Map<string, FrameSet>();

  constructor(private readonly texts: readonly string[]) {
    super();
  }

  override intersect(a: FrameSet, b: FrameSet): FrameSet {
    if (b === ALL || a === b) return a;
    if (a === ALL) return b;
    return a === EMPTY || b === EMPTY ? EMPTY : this.remembered(INTERSECT, a, b);
  }

  override subtract(a: FrameSet, b: FrameSet): FrameSet {
    if (a === EMPTY || b === ALL || a === b) return EMPTY;
    return b === EMPTY ? a : this.remembered(SUBTRACT, a, b);
  }

  override union(a: FrameSet, b: FrameSet): FrameSet {
    return a === EMPTY ? b : b === EMPTY ? a : this.remembered(UNION, a, b);
  }

  /** For each bit of the field, from the lowest, the frames in which it is 1. */
  bitsOf(field: InputField): FrameSet[] {
    const last = FIELD_OF_VARIABLE.lastIndexOf(field);
    return Array.from({ length: WIDTHS[field] }, (_, bit) => this.node(last - bit, EMPTY, ALL));
  }

  /** A payload that holds a longer text holds its parts too. */
  containing(text: string): FrameSet {
    return getOrCreate(this.byText, text, () =>
      this.texts.reduceRight(
        (set, other, index) =>
          other.includes(text) ? this.node(FIRST_TEXT + index, set, ALL) : set,
        EMPTY,
      ),
    );
  }

  /** The texts in the payload of a member, as `leastMember` gives it. */
  textsOf(member: readonly number[]): string[] {
    return member.filter((one) => one >= FIRST_TEXT).map((one) => this.texts[one - FIRST_TEXT]);
  }

  /** A policy's sets. `onText` gives the set for a test of the payload, from its two outcomes. */
  restore(
    { nodes, roots, payloads }: StoredSets,
    onText: (absent: FrameSet, present: FrameSet, text: string) => FrameSet,
  ): FrameSet[] {
    const ids = [EMPTY, ALL];
    for (let at = 0; at < nodes.length; at += 3) {
      const [variable, low, high] = [nodes[at], ids[nodes[at + 1]], ids[nodes[at + 2]]];
      ids.push(
        variable < FIRST_STORED_TEXT
          ? this.node(variable, low, high)
          : onText(low, high, payloads[variable - FIRST_STORED_TEXT]),
      );
    }
    return roots.map((root) => ids[root]);
  }

  /** `inside` within `condition`, and `outside` elsewhere. */
  choose(condition: FrameSet, inside: FrameSet, outside: FrameSet): FrameSet {
    return this.union(this.intersect(inside, condition), this.subtract(outside, condition));
  }

  private remembered(operation: number, a: FrameSet, b: FrameSet): FrameSet {
    const { memo } = this;
    const hash = Math.imul(Math.imul(a, 0x85ebca6b) + 4 * b + operation, 0x9e3779b1);
    const at = (hash >>> (32 - MEMO_BITS)) * 4;
    if (memo[at] !== a || memo[at + 1] !== b || memo[at + 2] !== operation) {
      if (operation === INTERSECT) memo[at + 3] = super.intersect(a, b);
      else memo[at + 3] = operation === UNION ? super.union(a, b) : super.subtract(a, b);
      memo[at] = a;
      memo[at + 1] = b;
      memo[at + 2] = operation;
    }
    return memo[at + 3];
  }
}
