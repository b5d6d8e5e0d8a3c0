import type { Drawing } from './drawing';

/** From a name that a policy may still use, to what that node is called now. */
export type Renames = ReadonlyMap<string, string>;

/** The one node whose name differs, when that is what an edit, or its undoing, did. */
export function renameBetween(before: Drawing, after: Drawing): [string, string] | undefined {
  if (before.nodes.length !== after.nodes.length) return undefined;
  const pairs = before.nodes
    .map(({ name }, at): [string, string] => [name, after.nodes[at].name])
    .filter(([from, to]) => from !== to);
  return pairs.length === 1 ? pairs[0] : undefined;
}

/** Renames that follow one another add up, and one that is taken back is forgotten. */
export function withRename(renames: Renames, from: string, to: string): Renames {
  const pairs = [...renames].map(([old, now]): [string, string] => [old, now === from ? to : now]);
  // If the name was given up before, a policy that still uses it means that earlier node.
  if (!renames.has(from)) pairs.push([from, to]);
  return new Map(pairs.filter(([old, now]) => old !== now));
}
