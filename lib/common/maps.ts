/** The value under `key`, made and stored the first time it is asked for. */
export function getOrCreate<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    // Pushing to an empty array makes room for 17, and most groups stay at one.
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
