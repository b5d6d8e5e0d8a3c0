import { MAX_PAGE_SIZE, type Page } from '@/lib/api/paging';
import { request } from './request';

export interface Slice<T> {
  items: T[];
  next: string | null;
}

/** One page of a list. `name` is the field of the answer that holds it. */
export async function fetchSlice<T, Name extends string = string>(
  path: string,
  name: Name,
  cursor: string | null,
  limit?: number,
): Promise<Slice<T>> {
  const query = new URLSearchParams();
  if (cursor !== null) query.set('cursor', cursor);
  if (limit !== undefined) query.set('limit', `${limit}`);
  const page = await request<Page<Name, T>>('GET', query.size > 0 ? `${path}?${query}` : path);
  return { items: page[name], next: page.next };
}

export async function fetchAll<T>(path: string, name: string): Promise<T[]> {
  const all: T[] = [];
  let cursor: string | null = null;
  do {
    const { items, next }: Slice<T> = await fetchSlice(path, name, cursor, MAX_PAGE_SIZE);
    all.push(...items);
    cursor = next;
  } while (cursor !== null);
  return all;
}
