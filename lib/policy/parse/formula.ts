import { formatRate, MAX_RATE_BPS, parseRateUnit } from '@/lib/common/rates';
import { insertion, replacement } from '../fixes';
import { MAX_NESTING } from '../limits';
import { didYouMean, nearest } from '../reporter';
import type { Formula, Rate, Term } from '../syntax';
import { RATE_UNITS } from '../vocabulary';
import { trimmed, type Cursor } from './cursor';
import { parseLogic } from './logic';

const STANDARD_UNITS = new Map(
  ['', 'k', 'M', 'G', 'T'].flatMap((prefix, power): [number, string][] => [
    [1000 ** power, `${prefix}bps`],
    [8 * 1000 ** power, `${prefix}B/s`],
  ]),
);

const LIKELY_UNITS = ['Mbps', 'Gbps', 'kbps'];

const STANDARD_SIZES = new Map(Array.from(STANDARD_UNITS, ([bps, unit]) => [unit, bps]));

/** The bit/s of the unit at the cursor. */
function parseUnit(cursor: Cursor): number {
  const token = cursor.take();
  const standard = STANDARD_SIZES.get(token.text);
  if (standard) return standard;
  const unit = parseRateUnit(token.text);
  if (!unit) {
    const guess = /^[kmgt]b?$/i.test(token.text)
      ? `${token.text[0]}${token.text[1] === 'B' ? 'B/s' : 'bps'}`
      : token.text;
    const meant = nearest(guess, RATE_UNITS);
    const hint = didYouMean(meant, '; write bps, kbps, Mbps, Gbps or Tbps, or MB/s for bytes');
    cursor.fail(
      token,
      `there is no unit called ${cursor.reporter.excerpt(token)}${hint}`,
      (meant ? [meant] : LIKELY_UNITS).flatMap((name) => replacement(token, name)),
    );
  }
  if (unit.ambiguous) {
    const [bits, bytes] = [unit.bps, unit.bps * 8].map((bps) => STANDARD_UNITS.get(bps)!);
    cursor.reporter.notice(
      token,
      `${token.text} is read as ${bits.replace('bps', 'bit/s')}; write ${bits} for bits or ${bytes} for bytes`,
      [bits, bytes].flatMap((name) => replacement(token, name)),
    );
  }
  return unit.bps;
}

export function parseRate(cursor: Cursor): Rate {
  const number = cursor.expect('number', 'a rate, such as 100Mbps');
  if (
    cursor.at(',') &&
    cursor.at('number', 1) &&
    cursor.peek().from === number.to + 1 &&
    cursor.token.from === number.to
  ) {
    cursor.fail(
      { from: number.from, to: cursor.peek().to },
      'write a number with no comma, as in 1500 or 1.5',
    );
  }
  const amount = Number(number.text);
  if (cursor.at('number') || /^_\d/.test(cursor.token.text))
    cursor.fail(
      { from: number.from, to: cursor.token.to },
      'write a number with nothing between its digits, as in 1500',
    );
  const hasUnit = cursor.at('word');
  const unit = hasUnit ? parseUnit(cursor) : 1;
  const span = { from: number.from, to: cursor.end };
  const bps = Math.round(amount * unit);
  if (bps > MAX_RATE_BPS) cursor.fail(span, `a rate can be at most ${formatRate(MAX_RATE_BPS)}`);
  if (bps === 0 && amount > 0)
    cursor.fail(span, 'this rate is under 1 bps, the least that can be set');
  if (!hasUnit && bps > 0 && (cursor.at(')') || cursor.at('+') || cursor.at(','))) {
    cursor.reporter.warning(
      span,
      `${amount} has no unit, so it is read as ${formatRate(bps)}; write one, as in ${amount}Mbps`,
      LIKELY_UNITS.flatMap((name) => insertion(number.to, name)),
    );
  }
  return { bps, text: `${amount}${STANDARD_UNITS.get(unit)}` };
}

function parseTerm(cursor: Cursor): Term {
  if (!atTerm(cursor, 0)) cursor.unexpected('min(…) or max(…)');
  const { from, text } = cursor.take();
  const kind = text.toLowerCase() as Term['kind'];
  const open = cursor.take();
  const addends: Term['addends'] = [];
  do addends.push(cursor.at('number') ? parseRate(cursor) : cursor.name("a statement's name"));
  while (cursor.accept('+'));
  cursor.expect(',', `"," and a rate, as in ${kind}(x, 100Mbps)`);
  const rate = cursor.rates.read(cursor, parseRate);
  cursor.close(open, ')');
  return { kind, addends: trimmed(addends), rate, from, to: cursor.end };
}

function atTerm(cursor: Cursor, distance: number): boolean {
  return cursor.atCall('min', distance) || cursor.atCall('max', distance);
}

/** Looks past brackets and negations, which could begin a path as well. */
export function atFormula(cursor: Cursor, distance = 0): boolean {
  while (
    distance <= MAX_NESTING &&
    (cursor.at('(', distance) || cursor.at('!', distance) || cursor.atWord('not', distance))
  ) {
    distance++;
  }
  return atTerm(cursor, distance);
}

export function parseFormula(cursor: Cursor): Formula {
  return parseLogic(cursor, () => cursor.phrase(parseTerm));
}
