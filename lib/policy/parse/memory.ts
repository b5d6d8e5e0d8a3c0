import type { Token } from '../lexer';
import type { Loop, PathExpression, Span, Statement, Term } from '../syntax';
import type { Cursor } from './cursor';

/** What a long policy is made of, and what is reused whole or not at all. */
export type Phrase = Statement | Loop | Term;
export type Rule<P extends Phrase> = (cursor: Cursor) => P;

interface Parsed {
  rule: Rule<Phrase>;
  phrase: Phrase;
  last: Token;
  /** From its start, all the text that the lexer and the parser looked at to read it. */
  source: string;
}

/** To find where a token ends, the lexer may look as far as the next space, and no further. */
const TO_NEXT_SPACE = /\S{0,100}\s/y;

function shift(span: Span, by: number): void {
  span.from += by;
  span.to += by;
}

function shiftPath(path: PathExpression, by: number): void {
  shift(path, by);
  if ('of' in path) shiftPath(path.of, by);
  else if ('parts' in path) for (const part of path.parts) shiftPath(part, by);
  else if ('members' in path) for (const member of path.members) shiftPath(member, by);
}

function shiftPhrase(phrase: Phrase, by: number): void {
  shift(phrase, by);
  if (phrase.kind === 'statement') {
    shift(phrase.name, by);
    shiftPath(phrase.path, by);
  } else if (phrase.kind === 'loop') {
    for (const name of [phrase.src, phrase.dst]) shift(name, by);
    for (const path of [phrase.sources, phrase.destinations, phrase.path]) shiftPath(path, by);
  } else {
    for (const addend of phrase.addends) if ('from' in addend) shift(addend, by);
  }
}

/**
 * The phrases of the last text that was parsed. Where a new text has the same source, the parser
 * takes the old phrase, moved to its new place. So each parse spoils the tree of the one before.
 */
export class SyntaxMemory {
  /** In the order of their text. One that has been taken leaves a gap. */
  private earlier: (Parsed | undefined)[] = [];
  private places?: Map<string, number>;
  private expected = 0;
  /** Phrases in a row that were not the one expected. */
  private misses = 0;
  private parsed: Parsed[] = [];

  begin(): void {
    [this.earlier, this.parsed] = [this.parsed, []];
    this.places = undefined;
    this.expected = this.misses = 0;
  }

  read<P extends Phrase>(cursor: Cursor, rule: Rule<P>): P {
    const known = this.earlier[this.expected];
    const { from } = cursor.token;
    if (
      known?.rule !== rule ||
      cursor.reporter.text.slice(from, from + known.source.length) !== known.source
    )
      return this.parse(cursor, rule);
    this.earlier[this.expected++] = undefined;
    this.parsed.push(known);
    this.misses = 0;
    const by = from - known.phrase.from;
    if (by !== 0) {
      shiftPhrase(known.phrase, by);
      shift(known.last, by);
    }
    cursor.skipPast(known.last);
    return known.phrase as P;
  }

  private parse<P extends Phrase>(cursor: Cursor, rule: Rule<P>): P {
    const { reporter, comments } = cursor;
    const { text, attempts } = reporter;
    const phrase = rule(cursor);
    // Skipping a phrase would lose its messages and its comments.
    const comment = comments.findLast(({ from }) => from < phrase.to);
    if (reporter.attempts > attempts || (comment && comment.from > phrase.from)) return phrase;
    TO_NEXT_SPACE.lastIndex = cursor.lexedEnd;
    if (!TO_NEXT_SPACE.test(text)) return phrase;
    const source = text.slice(phrase.from, TO_NEXT_SPACE.lastIndex);
    this.parsed.push({ rule, phrase, last: cursor.previous!, source });
    // One miss may be a new phrase. After two, go on from where the last text had this one.
    if (this.misses++ > 0) this.expected = (this.placeOf(source) ?? this.expected - 1) + 1;
    return phrase;
  }

  private placeOf(source: string): number | undefined {
    if (!this.places) {
      const places = (this.places = new Map());
      this.earlier.forEach((known, place) => known && places.set(known.source, place));
    }
    return this.places.get(source);
  }
}
