import { gunzipSync, gzipSync } from 'node:zlib';
import type { z } from 'zod';

/** JSON, gzipped if long. The web process passes it on unread. */
export type Sealed = string | Uint8Array;

/** What is shorter fits one notification of Postgres's, and needs no row. */
const MAX_PLAIN_LENGTH = 3000;

export function seal(value: unknown): Sealed {
  const text = JSON.stringify(value);
  return text.length <= MAX_PLAIN_LENGTH ? text : gzipSync(text, { level: 1 });
}

export function unseal(sealed: Sealed, maxBytes: number): unknown {
  if (typeof sealed === 'string') return JSON.parse(sealed);
  return JSON.parse(gunzipSync(sealed, { maxOutputLength: maxBytes }).toString());
}

/** Throws a message that names the first place at fault. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const place = path.length > 0 ? ` at ${path.join('.')}` : '';
  throw new Error(`The ${what} is malformed${place}: ${message}`.slice(0, 500));
}
