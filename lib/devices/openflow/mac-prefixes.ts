import type { FieldMatch } from '../config';

const MAC_BITS = 48;
const POWERS = Float64Array.from({ length: MAC_BITS + 1 }, (_, exponent) => 2 ** exponent);

/** Takes the rule for a MAC prefix of some length. */
type Visit = (match: FieldMatch, length: number, value: number) => void;

/**
 * A value for each of some rising MAC addresses, to be matched by prefixes. No packet comes for any
 * other address, so a prefix may cover those too.
 */
export class MacTable {
  private readonly macs: number[] = [];
  private readonly values: number[] = [];
  /** For each entry, how often the value has changed up to it. */
  private readonly runs: number[] = [];

  add(mac: number, value: number): void {
    const last = this.values.length - 1;
    this.runs.push(last < 0 ? 0 : this.runs[last] + Number(this.values[last] !== value));
    this.macs.push(mac);
    this.values.push(value);
  }

  /** Prefixes that do not overlap. */
  disjoint(visit: Visit, first = 0, last = this.macs.length - 1): void {
    if (last < first) return;
    if (this.isUniform(first, last)) return this.report(visit, first, last, this.values[first]);
    const upper = this.split(first, last);
    this.disjoint(visit, first, upper - 1);
    this.disjoint(visit, upper, last);
  }

  /** The fewest prefixes, of which the longest decides, by Draves, King, Venkatachary and Zill's ORTC. */
  nested(visit: Visit): void {
    const { values } = this;
    const bits = this.bitsOfValues();
    const candidates = [...bits.keys()];
    // For each fork, in the order that both passes meet them: where it splits, and the values that serve it best.
    const forks: number[] = [];
    const gather = (first: number, last: number): number => {
      if (this.isUniform(first, last)) return bits.get(values[first]) ?? 0;
      const upper = this.split(first, last);
      const at = forks.push(upper, 0) - 1;
      const [low, high] = [gather(first, upper - 1), gather(upper, last)];
      return (forks[at] = low & high || low | high);
    };
    let next = 0;
    const choose = (first: number, last: number, inherited: number | undefined): void => {
      if (this.isUniform(first, last)) {
        if (values[first] !== inherited) this.report(visit, first, last, values[first]);
        return;
      }
      const [upper, best] = [forks[next++], forks[next++]];
      if (best !== 0 && (best & (bits.get(inherited!) ?? 0)) === 0)
        this.report(visit, first, last, (inherited = candidates[31 - Math.clz32(best & -best)]));
      choose(first, upper - 1, inherited);
      choose(upper, last, inherited);
    };
    gather(0, values.length - 1);
    choose(0, values.length - 1, undefined);
  }

  /** A bit for each of the first 30 values that occur twice. Any other gets rules of its own. */
  private bitsOfValues(): Map<number, number> {
    const { values } = this;
    const seen = new Set<number>();
    const bits = new Map<number, number>();
    for (let at = 0; at < values.length && bits.size < 30; at++) {
      if (at > 1 && this.isUniform(at - 2, at)) continue;
      if (!seen.has(values[at])) seen.add(values[at]);
      else if (!bits.has(values[at])) bits.set(values[at], 1 << bits.size);
    }
    return bits;
  }

  private isUniform(first: number, last: number): boolean {
    return this.runs[first] === this.runs[last];
  }

  /** How many low bits are not common to a range of entries. */
  private freeBits(first: number, last: number): number {
    const [a, b] = [this.macs[first], this.macs[last]];
    const high = (a / POWERS[32]) ^ (b / POWERS[32]);
    return high === 0 ? 32 - Math.clz32(a ^ b) : 64 - Math.clz32(high);
  }

  /** The first entry whose highest free bit is set. */
  private split(first: number, last: number): number {
    const { macs } = this;
    const half = POWERS[this.freeBits(first, last) - 1];
    const boundary = Math.floor(macs[last] / half) * half;
    while (first < last) {
      const middle = (first + last) >> 1;
      if (macs[middle] < boundary) first = middle + 1;
      else last = middle;
    }
    return first;
  }

  private report(visit: Visit, first: number, last: number, value: number): void {
    const free = this.freeBits(first, last);
    visit(macPrefix(this.macs[first], free), MAC_BITS - free, value);
  }
}

/** The addresses that differ from `mac` only in some of its lowest bits. */
export function macPrefix(mac: number, freeBits: number): FieldMatch {
  const size = POWERS[freeBits];
  if (freeBits === 0) return mac;
  return { value: Math.floor(mac / size) * size, mask: POWERS[MAC_BITS] - size };
}
