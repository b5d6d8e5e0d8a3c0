import type { Token } from '../lexer';
import type { Cursor } from './cursor';

/** A test of one value, a rate and a path that certainly end there. */
export const PLAIN_TEST = /[\w.]{1,20} ?= ?[\w.:/]{1,20}(?= ?\)| and | or | ->)/y;
export const PLAIN_RATE = /[\d.]{1,20} ?[a-zA-Z/]{1,8}(?=\))/y;
export const PLAIN_PATH = /[^;\n]{0,200}[^;\s](?= ?;)/y;

const MOST_KEPT = 4096;

/** Large policies say the same few things over and over, and this parses each of them once. */
export class Repeats<T> {
  private readonly known = new Map<string, { value: T; last: Token }>();

  constructor(private readonly shape: RegExp) {}

  read(cursor: Cursor, parse: (cursor: Cursor) => T): T {
    const { known, shape } = this;
    const { token, reporter } = cursor;
    shape.lastIndex = token.from;
    if (!shape.test(reporter.text)) return parse(cursor);
    const to = shape.lastIndex;
    const text = reporter.text.slice(token.from, to);
    const found = known.get(text);
    if (found) {
      const { last } = found;
      cursor.skipPast({ kind: last.kind, text: last.text, from: to - (last.to - last.from), to });
      return found.value;
    }
    const { attempts } = reporter;
    const value = parse(cursor);
    if (cursor.end === to && reporter.attempts === attempts && known.size < MOST_KEPT)
      known.set(text, { value, last: cursor.previous! });
    return value;
  }
}
