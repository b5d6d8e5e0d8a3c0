import type { PolicyField } from '@/lib/packets/fields';
import { removal, replacement } from '../fixes';
import { didYouMean, nearest } from '../reporter';
import type { Predicate, PredicateAtom } from '../syntax';
import { fieldNamed, fieldNear, NAMED_VALUES, POLICY_FIELDS } from '../vocabulary';
import type { Cursor } from './cursor';
import { parseLogic } from './logic';
import { parseValues } from './values';

export function parsePredicate(cursor: Cursor): Predicate {
  return parseLogic(cursor, parseAtom);
}

function parseAtom(cursor: Cursor): PredicateAtom {
  return cursor.tests.read(cursor, parseNewAtom);
}

function parseNewAtom(cursor: Cursor): PredicateAtom {
  if (cursor.accept('*') || cursor.acceptWord('true')) return { kind: 'true' };
  if (cursor.acceptWord('false')) return { kind: 'false' };
  if (cursor.acceptWord('payload')) return parsePayload(cursor);
  const field = parseField(cursor);
  let negated = cursor.accept('!=');
  if (!negated && !cursor.accept('=')) {
    negated = cursor.acceptWord('not');
    if (!cursor.acceptWord('in')) {
      const ordering = cursor.at('stray') && '<>≤≥'.includes(cursor.token.text);
      cursor.unexpected(
        `"=", "!=" or "in" after ${field}`,
        ordering ? '\nfor a range, write in 1024..65535' : '',
      );
    }
  }
  if (cursor.at('='))
    cursor.fail(cursor.token, 'write one "=" to test a field', removal(cursor.token, 'one ='));
  return { kind: 'test', field, negated, values: parseValues(cursor, field) };
}

function parsePayload(cursor: Cursor): PredicateAtom {
  if (!cursor.acceptWord('contains')) cursor.unexpected('"contains" after payload');
  const token = cursor.expect('string', 'text in double quotes');
  if (token.text === '')
    cursor.fail(token, 'every payload contains the empty text; write the text to look for');
  return { kind: 'payload', text: token.text };
}

function parseField(cursor: Cursor): PolicyField {
  const { from, text } = cursor.expect('word', 'a predicate, such as tcp.dst = 80 or true');
  let spelling = text;
  if (cursor.at('.') && cursor.at('word', 1)) spelling += cursor.take().text + cursor.take().text;
  const field = fieldNamed(spelling);
  if (field) return field;

  const span = { from, to: cursor.end };
  if (/^ipv?6[._]?(src|dst)/i.test(spelling)) cursor.fail(span, 'IPv6 addresses are not supported');
  const word = spelling.toLowerCase();
  const owner = POLICY_FIELDS.find((candidate) => NAMED_VALUES[candidate]?.has(word));
  const suggestion = owner
    ? `${owner} = ${word}`
    : (fieldNear(word) ?? nearest(word, ['payload', 'true', 'false']));
  const hint = didYouMean(suggestion, `\nthe fields are ${POLICY_FIELDS.join(', ')} and payload`);
  cursor.fail(
    span,
    `there is no field called ${cursor.reporter.excerpt(span)}${hint}`,
    replacement(span, suggestion),
  );
}
