import { replacement } from '../fixes';
import type { PathExpression, SetExpression } from '../syntax';
import { trimmed, type Cursor } from './cursor';
import { atFormula } from './formula';
import { parseBraces, readIp, readMac, refuseSquareSet } from './values';

const REPETITIONS: Partial<Record<string, 'star' | 'plus' | 'optional'>> = {
  '*': 'star',
  '+': 'plus',
  '?': 'optional',
};
const ELEMENT_STARTS = new Set(['.', '(', '!', '{', 'word', 'string', 'mac', 'ip', 'ipv6']);
const CONNECTIVE_HINTS = new Map([
  ['and', 'write one element after the other, as in .* s1 .* s2 .*'],
  ['or', 'write |, as in .* (s1 | s2) .*'],
  ['not', 'write !, as in !(.* s1 .*)'],
]);

const CONNECTIVE_MARKS: Partial<Record<string, string>> = { or: '|', not: '!' };

export function atLoop(cursor: Cursor): boolean {
  return cursor.atCall('foreach') || cursor.atCall('forall');
}

export function atLabel(cursor: Cursor): boolean {
  return cursor.atName() && cursor.at(':', 1);
}

/** Whether something starts here that can stand at the top of a policy. */
export function atItem(cursor: Cursor): boolean {
  const atDefinition = cursor.atName() && cursor.at(':=', 1);
  return (
    cursor.at('[') || atDefinition || atLoop(cursor) || cursor.atCall('weight') || atFormula(cursor)
  );
}

export function atRates(cursor: Cursor): boolean {
  if (!cursor.atWord('at')) return false;
  // No path has a number in it, so these can only be rates that are written wrongly.
  const hasNumber = cursor.at('number', 1) || (cursor.at('(', 2) && cursor.at('number', 3));
  return hasNumber || cursor.atCall('min', 1) || cursor.atCall('max', 1);
}

/** No `;` need end a path, so it ends where something else begins. */
function atElement(cursor: Cursor): boolean {
  if (cursor.at('.')) return true;
  if (cursor.atWord('and') && atFormula(cursor, 1)) return false;
  return (
    ELEMENT_STARTS.has(cursor.token.kind) && !atLabel(cursor) && !atItem(cursor) && !atRates(cursor)
  );
}

export function parseSet(
  cursor: Cursor,
  what = 'a name, an address or a set in braces',
): SetExpression {
  const { from } = cursor.token;
  if (cursor.at('{')) {
    return {
      kind: 'members',
      members: parseBraces(cursor, () => parseSet(cursor)),
      from,
      to: cursor.end,
    };
  }
  if (cursor.at('mac') || cursor.at('ip')) {
    const token = cursor.take();
    const kind = token.kind as 'mac' | 'ip';
    const { low, high, text } = (kind === 'mac' ? readMac : readIp)(cursor, token);
    if (low !== high)
      cursor.fail(
        token,
        `a host has one address here; to match the prefix, test ip.src = ${text} or ip.dst = ${text}`,
      );
    return { kind, text, address: low, from, to: token.to };
  }
  if (cursor.at('number'))
    cursor.unexpected(what, '\nwrite a name that starts with a digit in double quotes');
  refuseSquareSet(cursor, '{h1, h2}');
  return { kind: 'name', ...cursor.name(what) };
}

/** Postfix operators bind tightest, then `!`, then sequence, then `|`. */
export function parsePath(cursor: Cursor): PathExpression {
  const { from } = cursor.token;
  const parts = [parseSequence(cursor)];
  while (cursor.accept('|') || cursor.accept('||')) parts.push(parseSequence(cursor));
  return parts.length > 1 ? { kind: 'choice', parts, from, to: cursor.end } : parts[0];
}

function parseSequence(cursor: Cursor): PathExpression {
  const { from } = cursor.token;
  const parts = [parseElement(cursor)];
  while (atElement(cursor) || cursor.at('number')) parts.push(parseElement(cursor));
  return parts.length > 1
    ? { kind: 'sequence', parts: trimmed(parts), from, to: cursor.end }
    : parts[0];
}

function parseElement(cursor: Cursor): PathExpression {
  const { from } = cursor.token;
  if (cursor.accept('!') || (cursor.atCall('not') && cursor.take())) {
    return { kind: 'not', of: cursor.nested(() => parseElement(cursor)), from, to: cursor.end };
  }
  const of = parseAtom(cursor);
  // A run of different operators, such as `+?`, means what `*` does.
  let kind: 'star' | 'plus' | 'optional' | undefined;
  for (let next; (next = REPETITIONS[cursor.token.kind]); cursor.take()) {
    kind = kind === undefined || kind === next ? next : 'star';
  }
  return kind ? { kind, of, from, to: cursor.end } : of;
}

function parseAtom(cursor: Cursor): PathExpression {
  const { from, to } = cursor.token;
  const what = 'a path, such as .* or .* s1 .*';
  if (cursor.at('*'))
    cursor.unexpected(what, '; did you mean .*?', replacement(cursor.token, '.*'));
  if (!atElement(cursor) && !cursor.at('number')) cursor.unexpected(what);
  if (cursor.accept('.')) return { kind: 'any', from, to };
  if (cursor.acceptWord('drop')) return { kind: 'drop', from, to };
  const hint = cursor.at('word') && CONNECTIVE_HINTS.get(cursor.token.text);
  if (hint) {
    const { text } = cursor.token;
    cursor.fail(
      cursor.token,
      `a path has no "${text}"; ${hint}\nwrite a node that is called ${text} in double quotes`,
      replacement(cursor.token, CONNECTIVE_MARKS[text]),
    );
  }
  if (!cursor.at('(')) return parseSet(cursor, what);
  const open = cursor.take();
  const inner = cursor.nested(() => parsePath(cursor));
  cursor.close(open, ')');
  return { ...inner, from, to: cursor.end };
}
