import { parsePrefix } from '@/lib/common/addresses';
import type { FieldMatch, Prefix } from './config';

export function sizeOf({ length }: Prefix): number {
  return 2 ** (32 - length);
}

/** From a valid prefix or address. */
export function prefixOf(text: string): Prefix {
  const { low, high } = parsePrefix(text)!;
  return { address: low, length: Math.clz32(high - low) };
}

export function maskOf(prefix: Prefix): number {
  return 2 ** 32 - sizeOf(prefix);
}

export function matchOf(prefix: Prefix): FieldMatch {
  return prefix.length === 32 ? prefix.address : { value: prefix.address, mask: maskOf(prefix) };
}

/** Whether two prefixes are the lower and the upper half of one. */
export function areHalves(lower: Prefix, upper: Prefix): boolean {
  return (
    lower.length === upper.length &&
    lower.address % (2 * sizeOf(lower)) === 0 &&
    upper.address === lower.address + sizeOf(lower)
  );
}

/** Joins neighbours of a sorted list again and again, where `join` can. */
export function joinNeighbours<T>(sorted: T[], join: (lower: T, upper: T) => T | undefined): T[] {
  const joined: T[] = [];
  for (let item of sorted) {
    for (let both; joined.length > 0 && (both = join(joined.at(-1)!, item)); joined.pop())
      item = both;
    joined.push(item);
  }
  return joined;
}

/** The fewest prefixes that hold the same addresses as some disjoint ones. */
export function mergePrefixes(prefixes: Prefix[]): Prefix[] {
  return joinNeighbours(
    prefixes.toSorted((a, b) => a.address - b.address),
    (lower, upper) =>
      areHalves(lower, upper) ? { address: lower.address, length: lower.length - 1 } : undefined,
  );
}
