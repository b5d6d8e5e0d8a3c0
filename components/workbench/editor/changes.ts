import type { Edit } from '@/lib/policy/fixes';

const isLowSurrogate = (text: string, at: number): boolean => text.charCodeAt(at) >> 10 === 0x37;

/** One edit that leaves the start and the end that two texts share, and so the cursor, in place. */
export function editBetween(before: string, text: string): Edit {
  const after = text.replace(/\r\n?/g, '\n');
  const shorter = Math.min(before.length, after.length);
  let from = 0;
  while (from < shorter && before[from] === after[from]) from++;
  if (from > 0 && isLowSurrogate(before, from)) from--;
  let tail = 0;
  while (tail < shorter - from && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (tail > 0 && isLowSurrogate(before, before.length - tail)) tail--;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}

/** The place in `after` that has as many letters and digits before it as `at` has in `before`. */
export function samePlace(before: string, at: number, after: string): number {
  const letter = /[\p{L}\p{N}]/gu;
  let count = 0;
  while (letter.test(before) && letter.lastIndex <= at) count++;
  letter.lastIndex = 0;
  for (; count > 0; count--) if (!letter.test(after)) return after.length;
  return letter.lastIndex;
}
