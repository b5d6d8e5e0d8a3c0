import type { Position } from '@/lib/common/diagnostic';
import { formatCount } from '@/lib/common/words';
import { Refusal, quote } from '../findings';
import { MAX_LINES, MAX_LINE_LENGTH } from '../limits';
import { positionFinder } from './positions';

export interface Line {
  text: string;
  at: Position;
}

export function checkLines(text: string): void {
  for (let line = 1, start = 0; start < text.length; line++) {
    const next = text.indexOf('\n', start) + 1 || text.length + 1;
    if (line > MAX_LINES)
      throw new Refusal(`this file has more than the limit of ${formatCount(MAX_LINES)} lines`);
    if (next - start - 1 > MAX_LINE_LENGTH) {
      const message = `a line may have at most ${formatCount(MAX_LINE_LENGTH)} characters`;
      throw new Refusal(message, { line, column: 1 });
    }
    start = next;
  }
}

/** The lines that hold something besides a comment, trimmed. */
export function* linesOf(text: string): Generator<Line> {
  checkLines(text);
  const positionOf = positionFinder(text);
  for (const { 0: found, index } of text.matchAll(/\S[^\n]*/g)) {
    if (found.startsWith('#')) continue;
    yield { text: found.trimEnd(), at: positionOf(index) };
  }
}

/** Enough of a file to tell its format by. */
export function headOf(text: string): string {
  return text.trimStart().slice(0, 10_000);
}

/** A number of a format that only programs write, so that it has one spelling. */
export function readNumber(text: string, what: string, at: Position): number {
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  throw new Refusal(`${quote(text)} is not a number\nwrite ${what} like 2.5 or 1000`, at);
}
