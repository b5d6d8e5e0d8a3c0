// A cursor holds the sort key of a page's last row, so rows that come or go shift no other page.
import { z } from 'zod';
import { ApiFailure } from '@/lib/api/failure';
import { PAGE_SIZE, type PageRequest } from '@/lib/api/paging';

export const NUMBER_KEY = z.int32();
/** Postgres takes no NUL. */
export const TEXT_KEY = z.string().regex(/^[^\0]*$/);

export interface Pager<Key> {
  /** Rows are wanted that sort after this. */
  after?: Key;
  /** One more than the page holds, which tells whether another follows. */
  take: number;
  cut<Row>(rows: Row[], keyOf: (row: Row) => Key): { rows: Row[]; next: string | null };
}

export function pager<Key>(
  key: z.ZodType<Key>,
  { cursor, limit = PAGE_SIZE }: PageRequest,
): Pager<Key> {
  return {
    after: cursor === undefined ? undefined : readCursor(key, cursor),
    take: limit + 1,
    cut: (rows, keyOf) => ({
      rows: rows.slice(0, limit),
      next: rows.length > limit ? writeCursor(keyOf(rows[limit - 1])) : null,
    }),
  };
}

const writeCursor = (key: unknown): string =>
  Buffer.from(JSON.stringify(key)).toString('base64url');

function readCursor<Key>(key: z.ZodType<Key>, cursor: string): Key {
  try {
    return key.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new ApiFailure('invalid', 'cursor: give the `next` of an earlier page of this list');
  }
}
