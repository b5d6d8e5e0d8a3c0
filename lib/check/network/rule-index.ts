import { getOrCreate } from '@/lib/common/maps';
import type { FlowRule, Match } from '@/lib/devices/config';
import { FULL_MASK, type Word } from '../symbolic/words';

export interface FieldReader {
  read(field: keyof Match): Word;
  /** Whether some of the frames have this `eth_type`, as the bridge reads it. */
  hasType(type: number): boolean;
}

/** The fields that tend to be the same in all the frames of a set. */
const KEYS = [
  'in_port',
  'metadata',
  'vlan_vid',
  'eth_src',
  'eth_dst',
  'eth_type',
  'ip_src',
  'ip_dst',
  'arp_tpa',
] as const;

/** So few are quicker to test than to look up. */
const FEW_RULES = 3;

interface Split {
  field: keyof Match;
  masks: { high: number; low: number; byHash: Map<number, RuleIndex> }[];
  /** The rules that do not test the field. */
  others?: RuleIndex;
}

/** In halves, values are small integers, which a Map finds much sooner than it does doubles. */
const highOf = (value: number): number => (value / 2 ** 24) | 0;
const lowOf = (value: number): number => value & 0xffffff;
const hashOf = (high: number, low: number): number => (Math.imul(high, 0x9e3779b1) >>> 2) ^ low;

/** The rules of one table, as a tree of hash tables that grows where it is used. */
export class RuleIndex {
  readonly rules: FlowRule[] = [];
  private split: Split | null | undefined = undefined;

  constructor(private readonly firstKey = 0) {}

  /** Highest priority first, the rules that may match: all that do, and some that do not. */
  candidates(reader: FieldReader): FlowRule[] {
    const found: FlowRule[] = [];
    this.collect(reader, found);
    for (let at = 1; at < found.length; at++) {
      if (found[at].priority > found[at - 1].priority)
        return found.sort((a, b) => b.priority - a.priority);
    }
    return found;
  }

  private collect(reader: FieldReader, found: FlowRule[]): void {
    if (this.split === undefined) this.split = this.divide();
    if (!this.split) {
      for (const rule of this.rules) found.push(rule);
      return;
    }
    this.collectKeyed(this.split, reader, found);
    this.split.others?.collect(reader, found);
  }

  private collectKeyed({ field, masks }: Split, reader: FieldReader, found: FlowRule[]): void {
    if (field === 'eth_type') {
      // A type is its own hash. This spares frames of any other type the rules for IP and ARP.
      for (const { byHash } of masks)
        for (const [type, index] of byHash) if (reader.hasType(type)) index.collect(reader, found);
      return;
    }
    const word = reader.read(field);
    const value = typeof word === 'number' ? word : word.value;
    const varying = typeof word === 'number' ? 0 : FULL_MASK - word.fixed;
    const high = highOf(value);
    const low = lowOf(value);
    for (const mask of masks) {
      if ((mask.high & highOf(varying)) === 0 && (mask.low & lowOf(varying)) === 0)
        mask.byHash.get(hashOf(high & mask.high, low & mask.low))?.collect(reader, found);
      else for (const index of mask.byHash.values()) index.collect(reader, found);
    }
  }

  private divide(): Split | null {
    const { rules } = this;
    if (rules.length <= FEW_RULES) return null;
    const key = KEYS.findIndex(
      (field, at) => at >= this.firstKey && rules.some(({ match }) => match[field] !== undefined),
    );
    if (key < 0) return null;
    const field = KEYS[key];
    const create = (): RuleIndex => new RuleIndex(key + 1);
    const byMask = new Map<number, Map<number, RuleIndex>>();
    let others: RuleIndex | undefined;
    for (const rule of rules) {
      const test = rule.match[field];
      if (test === undefined) {
        (others ??= create()).rules.push(rule);
      } else {
        const { value, mask } = typeof test === 'number' ? { value: test, mask: FULL_MASK } : test;
        const byHash = getOrCreate(byMask, mask, () => new Map<number, RuleIndex>());
        getOrCreate(byHash, hashOf(highOf(value), lowOf(value)), create).rules.push(rule);
      }
    }
    const masks = [...byMask].map(([mask, byHash]) => ({
      high: highOf(mask),
      low: lowOf(mask),
      byHash,
    }));
    return { field, masks, others };
  }
}
