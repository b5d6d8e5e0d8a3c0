import type { Topology } from '@/lib/topology/model';
import { tokenize, type Token } from '../lexer';
import type { Span } from '../syntax';
import { choicesFor, type Choice } from './choices';
import { expectationAfter, type Expectation } from './expectation';

/** A choice replaces the span. The best comes first. */
export interface Completions extends Span {
  choices: Choice[];
  /** Whether they are worth showing unasked. */
  isLikely: boolean;
}

const MOST_CHOICES = 200;
const LONGEST_TYPED = 200;

/** Addresses and fields are several tokens while they are half written, so each kind has its shape. */
const SHAPES: [kinds: Expectation['kind'][] | 'any', before: RegExp, after: RegExp][] = [
  [['value'], /[\p{L}\p{N}_.:/]*$/u, /^[\p{L}\p{N}_.:/]*/u],
  [['field'], /[\w.]*$/, /^[\w.]*/],
  [['unit'], /[a-z/]*$/i, /^[a-z/]*/i],
  ['any', /[\p{L}\p{M}\p{N}_]*$/u, /^[\p{L}\p{M}\p{N}_]*/u],
];
/** With so few to choose from, the list helps before a letter is typed. */
const SHOWN_AT_ONCE: Expectation['kind'][] = ['value', 'unit', 'statement'];

function isInComment({ kind, text, from, to }: Token, at: number): boolean {
  const isClosed = kind === 'comment' && text.startsWith('(');
  const isComment = kind === 'comment' || (kind === 'unclosed' && text.startsWith('('));
  return isComment && from < at && (isClosed ? at < to : at <= to);
}

/** What is being typed at `at`, and what should stand there. */
function locate(text: string, tokens: Token[], at: number): [Span, Expectation] | undefined {
  const expectedAt = (from: number): Expectation =>
    expectationAfter(
      tokens.filter(({ to }) => to <= from),
      /\n\s*$/.test(text.slice(Math.max(0, from - LONGEST_TYPED), from)),
    );
  const { kind, from, to } = tokens.findLast((token) => token.from < at) ?? {};
  if (kind === 'unclosed' && at <= to!) return [{ from: from!, to: at }, expectedAt(from!)];
  if (kind === 'string' && at <= to!) return [{ from: from!, to: to! }, expectedAt(from!)];

  const before = text.slice(Math.max(0, at - LONGEST_TYPED), at);
  const after = text.slice(at, at + LONGEST_TYPED);
  for (const [kinds, start, end] of SHAPES) {
    const span = { from: at - start.exec(before)![0].length, to: at + end.exec(after)![0].length };
    const expected = expectedAt(span.from);
    if (kinds === 'any' || kinds.includes(expected.kind)) return [span, expected];
  }
}

/** Lower is better. A number or a single letter is matched only at the start. */
function rank({ label, alias = '' }: Choice, typed: string): number | undefined {
  if (label === typed) return 0;
  if (label.startsWith(typed)) return 1;
  const [name, other, sought] = [label, alias, typed].map((text) =>
    text.replace(/^"/, '').toLowerCase(),
  );
  if (name.startsWith(sought)) return 2;
  if (other.startsWith(sought)) return 3;
  return /^\D./.test(sought) && name.includes(sought) ? 4 : undefined;
}

/** What could be written at an offset. The policy need not parse. */
export function complete(text: string, at: number, topology?: Topology): Completions | undefined {
  const all = tokenize(text);
  if (all.some((token) => isInComment(token, at))) return undefined;
  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const [span, expected] = locate(text, tokens, at)!;
  const typed = text.slice(span.from, at);

  const distinct = new Map(choicesFor(expected, tokens, topology).map((one) => [one.label, one]));
  const choices = [...distinct.values()]
    .map((choice) => ({ choice, place: rank(choice, typed) }))
    .filter(({ place }) => place !== undefined)
    .sort((a, b) => a.place! - b.place!)
    .slice(0, MOST_CHOICES)
    .map(({ choice }) => choice);
  if (choices.length === 0) return undefined;

  // Enter must not turn a finished word or port into another.
  const isFinished =
    choices[0].label === text.slice(span.from, span.to) ||
    (/^\d+$/.test(typed) && /^\d+$/.test(choices[0].label));
  const isLikely = !isFinished && (typed !== '' || SHOWN_AT_ONCE.includes(expected.kind));
  return { ...span, choices, isLikely };
}
