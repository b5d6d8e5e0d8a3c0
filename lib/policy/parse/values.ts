import { formatIp, formatMac, parseIp, parseMac, parsePrefix } from '@/lib/common/addresses';
import { listOf } from '@/lib/common/words';
import { FIELD_BITS, type PolicyField } from '@/lib/packets/fields';
import { replacement } from '../fixes';
import type { Token } from '../lexer';
import { didYouMean, nearest } from '../reporter';
import type { Value } from '../syntax';
import { NAMED_VALUES } from '../vocabulary';
import type { Cursor } from './cursor';

export function readMac(cursor: Cursor, token: Token): Value {
  const address = parseMac(token.text);
  if (address === undefined) {
    cursor.fail(
      token,
      `${token.text} is not a MAC address, which is six bytes in hex, as in 02:00:00:00:00:01`,
    );
  }
  return { low: address, high: address, text: formatMac(address) };
}

export function readIp(cursor: Cursor, token: Token): Value {
  const address = parseIp(token.text);
  if (address !== undefined) return { low: address, high: address, text: token.text };
  const prefix = parsePrefix(token.text);
  if (prefix) return { low: prefix.low, high: prefix.high, text: token.text };
  const text = cursor.reporter.excerpt(token);
  const before = parseIp(token.text.split('/')[0]);
  cursor.fail(
    token,
    before === undefined
      ? `${text} is not an IPv4 address, which is four numbers from 0 to 255, as in 10.0.0.1`
      : `the prefix length in ${text} is over 32; write ${formatIp(before)} for the one address`,
  );
}

function parseAddress(cursor: Cursor, field: PolicyField): Value {
  const isMac = field.startsWith('eth.');
  if (cursor.at(isMac ? 'mac' : 'ip')) return (isMac ? readMac : readIp)(cursor, cursor.take());
  const hint = cursor.atName()
    ? '\nto pick hosts by name, write foreach (s, d) in cross(h1, h2): true -> .*'
    : '';
  return cursor.unexpected(
    `${isMac ? 'a MAC address' : 'an IPv4 address or prefix'} for ${field}`,
    hint,
  );
}

function parseNumber(cursor: Cursor, field: PolicyField): Value {
  const names = NAMED_VALUES[field];
  if (names && cursor.at('word')) {
    const token = cursor.take();
    const text = token.text.toLowerCase();
    const value = names.get(text);
    if (value !== undefined) return { low: value, high: value, text };
    const known = `; write a number, or ${listOf([...names.keys()], 9, 'or')}`;
    const meant = nearest(text, names.keys());
    const hint = didYouMean(meant, known);
    cursor.fail(
      token,
      `${field} has no value called ${cursor.reporter.excerpt(token)}${hint}`,
      replacement(token, meant),
    );
  }
  if (!cursor.at('number')) cursor.unexpected(`a number for ${field}`);
  const token = cursor.take();
  const value = Number(token.text);
  const most = 2 ** FIELD_BITS[field] - 1;
  if (!Number.isInteger(value) || value > most) {
    cursor.fail(
      token,
      `${field} is a whole number from 0 to ${most}, so it cannot be ${cursor.reporter.excerpt(token)}`,
    );
  }
  return { low: value, high: value, text: token.text.toLowerCase() };
}

function parseSingle(cursor: Cursor, field: PolicyField): Value {
  return FIELD_BITS[field] >= 32 ? parseAddress(cursor, field) : parseNumber(cursor, field);
}

function parseRange(cursor: Cursor, field: PolicyField): Value {
  const { from } = cursor.token;
  const first = parseSingle(cursor, field);
  if (cursor.at('stray') && cursor.token.text === '-')
    cursor.fail(
      cursor.token,
      'write a range with two dots, as in 8000..8080',
      replacement(cursor.token, '..'),
    );
  if (!cursor.at('.') || !cursor.at('.', 1)) return first;
  cursor.take();
  cursor.take();
  const last = parseSingle(cursor, field);
  if (first.low > last.high) {
    const [span, meant] = [{ from, to: cursor.end }, `${last.text}..${first.text}`];
    cursor.fail(span, `this range is empty; did you mean ${meant}?`, replacement(span, meant));
  }
  return { low: first.low, high: last.high, text: `${first.text}..${last.text}` };
}

/** A `[` that opens statements, as far as the next two tokens tell. */
export function atList(cursor: Cursor): boolean {
  return cursor.at('[') && (cursor.at(':', 2) || cursor.at(']', 1) || cursor.at('end', 1));
}

const SQUARE_SET = /\[([^[\]\r\n]{1,1000})\]/y;

export function refuseSquareSet(cursor: Cursor, example: string): void {
  if (!cursor.at('[') || atList(cursor)) return;
  const { from } = cursor.token;
  SQUARE_SET.lastIndex = from;
  const members = SQUARE_SET.exec(cursor.reporter.text)?.[1];
  const fixes = replacement({ from, to: SQUARE_SET.lastIndex }, members && `{${members}}`);
  cursor.fail(cursor.token, `write a set in braces, as in ${example}`, fixes);
}

/** One value, prefix or range, or a set of them in braces. */
export function parseValues(cursor: Cursor, field: PolicyField): Value[] {
  refuseSquareSet(cursor, '{80, 443}');
  return cursor.at('{')
    ? parseBraces(cursor, () => parseRange(cursor, field))
    : [parseRange(cursor, field)];
}

/** `{a, b}`, or the original compiler's `{a; b}`. */
export function parseBraces<T>(cursor: Cursor, parseMember: () => T): T[] {
  const open = cursor.take();
  const members: T[] = [];
  while (!cursor.at('}')) {
    members.push(cursor.nested(parseMember));
    if (!cursor.accept(',') && !cursor.accept(';')) break;
  }
  cursor.close(open, '}');
  return members;
}
