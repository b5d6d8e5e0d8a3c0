/**
 * A number for each key: the one that it had, or else the least from `first` that nothing had and
 * nothing has. So old and new can stand side by side.
 */
export function keepNumbers<K>(had: Map<K, number>, keys: readonly K[], first: number): number[] {
  const taken = new Set(had.values());
  let next = first;
  return keys.map((key) => {
    const kept = had.get(key);
    if (kept !== undefined) return kept;
    while (taken.has(next)) next++;
    return next++;
  });
}

/** From the ids of some things to those that they get beside the old ones with the same keys. */
export function keepIds<T extends { id: number }>(
  old: readonly T[],
  oldKey: (thing: T) => string | number,
  fresh: readonly T[],
  freshKey: (thing: T) => string | number,
): Map<number, number> {
  const had = new Map(old.map((thing) => [oldKey(thing), thing.id]));
  const ids = keepNumbers(had, fresh.map(freshKey), 1);
  return new Map(fresh.map(({ id }, index) => [id, ids[index]]));
}
