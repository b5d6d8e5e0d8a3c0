import { gunzipSync, gzipSync } from 'node:zlib';
import { needsNewerMerlin } from '@/lib/common/format-version';

const FORMAT_VERSION = 1;

export type Packed = Uint8Array<ArrayBuffer>;

/** One byte of format version, then gzipped JSON. Any string survives, well-formed or not. */
export function pack(value: unknown): Packed {
  const compressed = gzipSync(JSON.stringify(value), { level: 1 });
  const packed = new Uint8Array(1 + compressed.length);
  packed[0] = FORMAT_VERSION;
  packed.set(compressed, 1);
  return packed;
}

export function unpack<T>(packed: Uint8Array): T {
  if (packed[0] > FORMAT_VERSION) throw new Error(needsNewerMerlin('a stored document', packed[0]));
  try {
    return JSON.parse(gunzipSync(packed.subarray(1)).toString());
  } catch (cause) {
    throw new Error('a stored document is damaged\nrestore a backup', { cause });
  }
}

/** Fits an error message, which may quote anything, to a text column. */
export function storableMessage(message: string): string {
  return message.slice(0, 2000).replace(/[\0\p{Cs}]/gu, '\ufffd');
}
