import { Lexer, type Token } from '../lexer';
import type { Cursor } from './cursor';
import { atFormula } from './formula';
import { atLoopRate } from './loop';
import { atItem, atLabel, atLoop } from './path';
import { atList } from './values';

const FORMULA_GLUE = /^(?:[(!|¬∧∨∣]|&&|\|\||and|or|not|at)$/i;

/** Square brackets that hold no statements are skipped whole, so that their `]` ends no list. */
function skipUntil(cursor: Cursor, canResume: () => boolean): void {
  for (let inSquares = false; !cursor.at('end') && !atList(cursor);) {
    if (!(inSquares && cursor.at(']')) && canResume()) return;
    const { kind } = cursor.take();
    if (kind === '[' || kind === ']') inSquares = kind === '[';
  }
}

/** A term that goes on with a broken formula, or belongs to a broken loop, starts nothing new. */
export function skipToItem(cursor: Cursor): void {
  skipUntil(cursor, () => {
    if (cursor.at('[') || cursor.at('(') || cursor.at('!') || cursor.atWord('not')) return false;
    if (!atFormula(cursor)) return atItem(cursor);
    return !FORMULA_GLUE.test(cursor.previous!.text) && !atLoopRate(cursor, 0);
  });
}

export function skipToStatement(cursor: Cursor): void {
  skipUntil(cursor, () => cursor.at(']') || atLoop(cursor) || atLabel(cursor));
}

/** The names that text which could not be parsed may have meant to define. */
export function lostNames(text: string): string[] {
  const names: string[] = [];
  const lexer = new Lexer(text);
  let before: Token | undefined;
  for (let token = lexer.next(); token.kind !== 'end'; before = token, token = lexer.next()) {
    if (token.kind === ':' && before) names.push(before.text);
    if (token.kind !== 'word' && token.kind !== 'string') continue;
    if (!before || /[[;\r\n]/.test(text.slice(before.to - 1, token.from))) names.push(token.text);
  }
  return names;
}
