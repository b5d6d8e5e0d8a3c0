import type { Logic } from '../syntax';
import { trimmed, type Cursor } from './cursor';

type ParseAtom<Atom> = (cursor: Cursor) => Atom;

const acceptOr = (cursor: Cursor): boolean =>
  cursor.acceptWord('or') || cursor.accept('|') || cursor.accept('||');
const acceptAnd = (cursor: Cursor): boolean => cursor.acceptWord('and') || cursor.accept('&&');

/** `or` binds loosest, then `and`, then `!`. */
export function parseLogic<Atom>(cursor: Cursor, parseAtom: ParseAtom<Atom>): Logic<Atom> {
  const first = parseConjunction(cursor, parseAtom);
  if (!acceptOr(cursor)) return first;
  const parts = [first];
  do parts.push(parseConjunction(cursor, parseAtom));
  while (acceptOr(cursor));
  return { kind: 'or', parts: trimmed(parts) };
}

function parseConjunction<Atom>(cursor: Cursor, parseAtom: ParseAtom<Atom>): Logic<Atom> {
  const first = parseOperand(cursor, parseAtom);
  if (!acceptAnd(cursor)) return first;
  const parts = [first];
  do parts.push(parseOperand(cursor, parseAtom));
  while (acceptAnd(cursor));
  return { kind: 'and', parts: trimmed(parts) };
}

function parseOperand<Atom>(cursor: Cursor, parseAtom: ParseAtom<Atom>): Logic<Atom> {
  const isNested = cursor.at('(') || cursor.at('!') || cursor.atWord('not');
  return isNested ? parseNested(cursor, parseAtom) : parseAtom(cursor);
}

function parseNested<Atom>(cursor: Cursor, parseAtom: ParseAtom<Atom>): Logic<Atom> {
  const open = cursor.take();
  if (open.kind !== '(')
    return { kind: 'not', of: cursor.nested(() => parseOperand(cursor, parseAtom)) };
  const inner = cursor.nested(() => parseLogic(cursor, parseAtom));
  cursor.close(open, ')');
  return inner;
}
