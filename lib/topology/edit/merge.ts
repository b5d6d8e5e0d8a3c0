import type { Link } from '../model';
import type { Drawing } from './drawing';

const isSame = (one: unknown, other: unknown): boolean =>
  JSON.stringify(one) === JSON.stringify(other);

/** One thing as it was, as I have it and as they have it. */
type Versions<T> = [base: T, mine: T, theirs: T];

/** Undefined when both changed one field, each in their own way. */
function mergeFields<T extends object>(versions: Versions<T>): T | undefined {
  const merged = { ...versions[2] };
  for (const key of versions.flatMap(Object.keys) as (keyof T)[]) {
    const [base, mine, theirs] = versions.map((version) => version[key]);
    if (isSame(mine, base)) continue;
    if (!isSame(theirs, base) && !isSame(theirs, mine)) return undefined;
    merged[key] = mine;
  }
  return merged;
}

/** The order of fields means nothing, and the server has one of its own. */
function isSamePart(one: object, other: object): boolean {
  const fields = (part: object): unknown =>
    Object.entries(part)
      .filter(([, value]) => value !== undefined)
      .sort(([p], [q]) => p.localeCompare(q));
  return isSame(fields(one), fields(other));
}

function mergeParts<T extends object>(lists: Versions<T[]>, keyOf: (part: T) => string) {
  const maps = lists.map((list) => new Map(list.map((part) => [keyOf(part), part])));
  if (maps.some((map, at) => map.size < lists[at].length)) return undefined;
  const merged: T[] = [];
  for (const key of new Set([...maps[2].keys(), ...maps[1].keys()])) {
    const [base, mine, theirs] = maps.map((map) => map.get(key));
    const only = (theirs ?? mine)!;
    if (base && mine && theirs) {
      const part = mergeFields<T>([base, mine, theirs]);
      if (!part) return undefined;
      merged.push(part);
    } else if (base) {
      // One removed it, which the other must not have changed.
      if (!isSamePart(base, only)) return undefined;
    } else {
      if (mine && theirs && !isSamePart(mine, theirs)) return undefined;
      merged.push(only);
    }
  }
  return merged;
}

const linkKey = ({ a, aPort, b, bPort }: Link): string => JSON.stringify([a, aPort, b, bPort]);

/**
 * Both people's edits of `base` in one drawing, or undefined if that would lose any. Nodes match by
 * name, and links by their ends. The result may repeat an address or a port, like any drawing.
 */
export function mergeDrawings(base: Drawing, mine: Drawing, theirs: Drawing): Drawing | undefined {
  const nodes = mergeParts([base.nodes, mine.nodes, theirs.nodes], ({ name }) => name);
  const links = mergeParts([base.links, mine.links, theirs.links], linkKey);
  if (!nodes || !links) return undefined;
  const names = new Set(nodes.map(({ name }) => name));
  const isWhole = links.every(({ a, b }) => names.has(a) && names.has(b));
  return isWhole ? { ...theirs, nodes, links } : undefined;
}
