import { exactRate } from '@/lib/common/rates';
import type { PacketSet } from '@/lib/packets/packet-space';
import { printName } from '@/lib/policy/names';
import type { Loop, PathExpression, Predicate } from '@/lib/policy/syntax';

/** A statement, or some of a loop's pairs, written so that it needs nothing else of its policy. */
export interface Part {
  name: string;
  /** The index of the statement that it is from. */
  source: number;
  /** What its predicate matches, and what of that no earlier part takes. */
  matched: PacketSet;
  handled: PacketSet;
  predicate: Predicate;
  path: PathExpression;
  /** It stays a loop, which has its rates with it. */
  loop?: Loop;
  drops: boolean;
  minBps: number;
  maxBps: number;
}

/** Parts whose caps may be split in any way that adds up to no more than the size. */
export interface CappedParts {
  parts: Part[];
  sizeBps: number;
}

export function printTerm(kind: 'min' | 'max', names: string[], bps: number): string {
  return `${kind}(${names.map(printName).join(' + ')}, ${exactRate(bps).replace(' ', '')})`;
}

/** Gives the name, or one like it that is not taken, and takes that. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}_${count}`;
  taken.add(free);
  return free;
}
