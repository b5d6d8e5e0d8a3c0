import { createHash } from 'node:crypto';

/** The JSON of a state, as both ends hold it. */
export interface HeldText {
  text: string;
  digest: string;
}

/** New text, or the start and length of some that the base has. */
export type Piece = string | [start: number, length: number];

/** A text as it travels. With no `base`, its one piece is all of it. */
export interface Delta {
  base?: string;
  pieces: Piece[];
  digest: string;
}

export const MAX_TEXT_LENGTH = 256_000_000;

export function hold(text: string): HeldText {
  return { text, digest: createHash('sha256').update(text).digest('base64url') };
}

/** Cuts before each rule, meter, queue, shaper, case and filter, and each list of them. */
const BOUNDARY = /(?=\{"(?:table|id|match|destinations|address|from)":|"\w+s":\[\{"(?!type))/;

export function deltaBetween(base: HeldText | undefined, { text, digest }: HeldText): Delta {
  if (!base) return { pieces: [text], digest };
  if (base.digest === digest) return { base: digest, pieces: [[0, text.length]], digest };
  const starts = new Map<string, number>();
  let offset = 0;
  for (const chunk of base.text.split(BOUNDARY)) {
    starts.set(chunk, offset);
    offset += chunk.length;
  }
  const pieces: Piece[] = [];
  for (const chunk of text.split(BOUNDARY)) {
    const last = pieces.at(-1);
    if (Array.isArray(last) && base.text.startsWith(chunk, last[0] + last[1])) {
      last[1] += chunk.length;
      continue;
    }
    const start = starts.get(chunk);
    if (start !== undefined) pieces.push([start, chunk.length]);
    else if (typeof last === 'string') pieces[pieces.length - 1] += chunk;
    else pieces.push(chunk);
  }
  return { base: base.digest, pieces, digest };
}

/** Nothing if the delta is against a text other than `held`. */
export function applyDelta(held: HeldText | undefined, delta: Delta): HeldText | undefined {
  if (delta.base !== undefined && delta.base !== held?.digest) return undefined;
  let length = 0;
  const parts = delta.pieces.map((piece) => {
    length += typeof piece === 'string' ? piece.length : piece[1];
    if (length > MAX_TEXT_LENGTH) throw new Error('The config is too large.');
    return typeof piece === 'string' ? piece : held?.text.slice(piece[0], piece[0] + piece[1]);
  });
  const result = hold(parts.join(''));
  if (result.digest !== delta.digest) throw new Error('The config does not match its digest.');
  return result;
}
