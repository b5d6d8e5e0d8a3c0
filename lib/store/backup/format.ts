// A backup is gzipped lines of JSON: a header, then each table and its rows, then the sequences,
// and last the SHA-256 of all those lines. Values are in Postgres's text form, which every version reads.
import { createHash } from 'node:crypto';
import { z } from 'zod';

export const FORMAT = 'merlin-backup';
export const FORMAT_VERSION = 1;

export const header = z.object({
  format: z.literal(FORMAT),
  version: z.literal(FORMAT_VERSION),
  createdAt: z.iso.datetime(),
  migrations: z.array(z.string()).min(1),
});
export type Header = z.infer<typeof header>;

const table = z.strictObject({ table: z.string(), columns: z.array(z.string()) });
export type Table = z.infer<typeof table>;

const row = z.array(z.string().nullable());
export type Row = z.infer<typeof row>;

const sequence = z.strictObject({ sequence: z.string(), lastValue: z.string() });
export type Sequence = z.infer<typeof sequence>;

/** A row belongs to the table before it. */
export const entry = z.union([row, table, sequence]);
export type Entry = z.infer<typeof entry>;

export const ending = z.strictObject({ sha256: z.string() });

/** How many rows each table has. */
export type Counts = Map<string, number>;

/** Each piece costs a trip to zlib's thread, so they are much larger than a usual line. */
export const PIECE_SIZE = 256 * 1024;

export async function* toText(entries: AsyncIterable<Header | Entry>): AsyncGenerator<string> {
  const hash = createHash('sha256');
  let piece = '';
  for await (const each of entries) {
    piece += `${JSON.stringify(each)}\n`;
    if (piece.length < PIECE_SIZE) continue;
    hash.update(piece);
    yield piece;
    piece = '';
  }
  yield `${piece}${JSON.stringify({ sha256: hash.update(piece).digest('hex') })}\n`;
}
