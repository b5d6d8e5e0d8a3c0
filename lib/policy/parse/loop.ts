import { insertion, replacement, type Fix } from '../fixes';
import { didYouMean, nearest } from '../reporter';
import type { Loop, PathExpression, Predicate } from '../syntax';
import type { Cursor } from './cursor';
import { parseRate } from './formula';
import { atRates, parsePath, parseSet } from './path';
import { parsePredicate } from './predicate';

const PAIRINGS = ['cross', 'zip', 'distinct'] as const;

function refuseMissingArrow(cursor: Cursor): never {
  const what = '"->" and a path after the predicate';
  if (!cursor.at('word')) cursor.unexpected(what, '', arrowFixes(cursor));
  const meant = nearest(cursor.token.text, ['and', 'or']);
  cursor.unexpected(
    what,
    didYouMean(meant, '\njoin tests with "and" or "or"'),
    meant
      ? replacement(cursor.token, meant)
      : [' and', ' or'].flatMap((word) => insertion(cursor.end, word)),
  );
}

function arrowFixes(cursor: Cursor): Fix[] {
  if (cursor.at('.')) return insertion(cursor.end, ' ->');
  if (cursor.at(';') || cursor.at(']') || cursor.at('end')) return insertion(cursor.end, ' -> .*');
  if (cursor.token.text === '>') return replacement(cursor.token, '->');
  if (cursor.peek().text !== '>') return [];
  return replacement({ from: cursor.token.from, to: cursor.peek().to }, '->');
}

/** `predicate -> path`, the body of a statement or a loop. */
export function parseBody(cursor: Cursor): { predicate: Predicate; path: PathExpression } {
  const predicate = parsePredicate(cursor);
  if (!cursor.accept('->')) refuseMissingArrow(cursor);
  if (!cursor.paths) return { predicate, path: parsePath(cursor) };
  const { from } = cursor.token;
  const path = cursor.paths.read(cursor, parsePath);
  return { predicate, path: path.from === from ? path : { ...path, from, to: cursor.end } };
}

function parsePair<T>(cursor: Cursor, parseOne: () => T): [T, T] {
  const open = cursor.expect('(', '"("');
  const first = parseOne();
  cursor.expect(',', '"," and the destination');
  const second = parseOne();
  cursor.close(open, ')');
  return [first, second];
}

function parsePairing(cursor: Cursor): Loop['pairing'] {
  const pairing = PAIRINGS.find((word) => cursor.acceptWord(word));
  if (pairing) return pairing;
  const meant = nearest(cursor.token.text, PAIRINGS);
  const fixes = cursor.at('(')
    ? insertion(cursor.token.from, 'cross')
    : replacement(cursor.token, meant);
  return cursor.unexpected('cross, zip or distinct', didYouMean(meant), fixes);
}

/** `min(10Mbps)` belongs to the loop; `min(x, 10Mbps)` starts a formula. */
export function atLoopRate(cursor: Cursor, distance: number): boolean {
  if (!cursor.atCall('min', distance) && !cursor.atCall('max', distance)) return false;
  return (
    cursor.at('number', distance + 2) &&
    (cursor.at(')', distance + 3) || cursor.at(')', distance + 4))
  );
}

function parseRates(cursor: Cursor): Pick<Loop, 'min' | 'max'> {
  const rates: Pick<Loop, 'min' | 'max'> = {};
  cursor.take();
  if (!cursor.atCall('min') && !cursor.atCall('max'))
    cursor.unexpected('min(…) or max(…), as in at min(10Mbps)');
  do {
    const word = cursor.take();
    const kind = word.text.toLowerCase() as 'min' | 'max';
    if (rates[kind]) cursor.fail(word, `this loop already has a ${kind}`);
    const open = cursor.take();
    rates[kind] = parseRate(cursor);
    cursor.close(open, ')');
    if ((cursor.atWord('and') || cursor.at('&&') || cursor.at(',')) && atLoopRate(cursor, 1))
      cursor.take();
  } while (atLoopRate(cursor, 0));
  if (cursor.atWord('or'))
    cursor.fail(cursor.token, 'a loop has one min and one max; "or" belongs to formulas');
  return rates;
}

export function parseLoop(cursor: Cursor): Loop {
  const { from, text } = cursor.take();
  const quantifier = text.toLowerCase() as Loop['quantifier'];
  const [src, dst] = parsePair(cursor, () => cursor.name('a name for the host, as in (s, d)'));
  if (src.text === dst.text)
    cursor.fail(dst, 'the source and the destination need different names');
  if (!cursor.acceptWord('in')) cursor.unexpected('"in"');
  const pairing = parsePairing(cursor);
  const [sources, destinations] = parsePair(cursor, () => parseSet(cursor));
  if (!cursor.accept(':')) cursor.unexpected('":" and a predicate', '', insertion(cursor.end, ':'));
  const body = parseBody(cursor);
  if (atLoopRate(cursor, 0))
    cursor.fail(
      cursor.token,
      `write "at" before a loop's rates, as in at min(10Mbps)`,
      insertion(cursor.token.from, 'at '),
    );
  const rates = atRates(cursor) ? parseRates(cursor) : {};
  return {
    kind: 'loop',
    quantifier,
    src,
    dst,
    pairing,
    sources,
    destinations,
    ...body,
    ...rates,
    from,
    to: cursor.end,
  };
}
