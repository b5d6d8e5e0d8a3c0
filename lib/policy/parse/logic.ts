import type { Logic } from '../syntax';
import type { Cursor } from './cursor';

/** `or` binds loosest, then `and`, then `!`. */
export function parseLogic<Atom>(cursor: Cursor, parseAtom: (cursor: Cursor) => Atom): Logic<Atom> {
  const parts = [parseConjunction(cursor, parseAtom)];
  while (cursor.acceptWord('or') || cursor.accept('|') || cursor.accept('||')) {
    parts.push(parseConjunction(cursor, parseAtom));
  }
  return parts.length > 1 ? { kind: 'or', parts } : parts[0];
}

function parseConjunction<Atom>(cursor: Cursor, parseAtom: (cursor: Cursor) => Atom): Logic<Atom> {
  const parts = [parseOperand(cursor, parseAtom)];
  while (cursor.acceptWord('and') || cursor.accept('&&'))
    parts.push(parseOperand(cursor, parseAtom));
  return parts.length > 1 ? { kind: 'and', parts } : parts[0];
}

function parseOperand<Atom>(cursor: Cursor, parseAtom: (cursor: Cursor) => Atom): Logic<Atom> {
  if (cursor.accept('!') || cursor.acceptWord('not')) {
    return { kind: 'not', of: cursor.nested(() => parseOperand(cursor, parseAtom)) };
  }
  if (!cursor.at('(')) return parseAtom(cursor);
  const open = cursor.take();
  const inner = cursor.nested(() => parseLogic(cursor, parseAtom));
  cursor.close(open, ')');
  return inner;
}
