const AT_ONCE = 8;

/** Works on a few items at a time. After a failure it lets those finish, and starts no more. */
export async function eachFew<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const values: R[] = [];
  for (let start = 0; start < items.length; start += AT_ONCE) {
    for (const result of await Promise.allSettled(items.slice(start, start + AT_ONCE).map(work))) {
      if (result.status === 'rejected') throw result.reason;
      values.push(result.value);
    }
  }
  return values;
}
