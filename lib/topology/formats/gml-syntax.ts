import type { Position } from '@/lib/common/diagnostic';
import { Refusal, quote } from '../findings';
import { MAX_NESTING } from '../limits';
import { checkGmlSize } from './census';
import { positionFinder } from './positions';

/** GML is a list of these. A key is in lower case, and may repeat. */
export interface GmlEntry {
  key: string;
  value: string | GmlEntry[];
  at: Position;
}

/** GML writes letters beyond ASCII by their HTML names, most of them a letter and an accent. */
const ACCENTS = new Map(
  Object.entries({
    grave: '\u0300',
    acute: '\u0301',
    circ: '\u0302',
    tilde: '\u0303',
    uml: '\u0308',
    ring: '\u030a',
    cedil: '\u0327',
  }),
);
const CHARACTERS = new Map(
  Object.entries({
    ...{ amp: '&', quot: '"', apos: "'", lt: '<', gt: '>', nbsp: ' ', szlig: 'ß' },
    ...{ oslash: 'ø', Oslash: 'Ø', aelig: 'æ', AElig: 'Æ' },
    ...{ eth: 'ð', ETH: 'Ð', thorn: 'þ', THORN: 'Þ' },
  }),
);

function characterOf(entity: string, name: string): string {
  if (name.startsWith('#')) {
    const code = Number(`0${name.slice(1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  }
  const accent = ACCENTS.get(name.slice(1));
  return CHARACTERS.get(name) ?? (accent ? (name[0] + accent).normalize() : entity);
}

class Scanner {
  private readonly pattern = /#[^\n]*|"[^"]*"?|[[\]]|[^\s[\]"]+/g;
  private readonly positionOf: (offset: number) => Position;
  private offset = 0;

  constructor(private readonly text: string) {
    this.positionOf = positionFinder(text);
  }

  /** Of the token last given. */
  get at(): Position {
    return this.positionOf(this.offset);
  }

  next(): string | undefined {
    for (let match; (match = this.pattern.exec(this.text));) {
      this.offset = match.index;
      if (match[0][0] !== '#') return match[0];
    }
    return undefined;
  }
}

function invalid(cause: string, at: Position): Refusal {
  return new Refusal(`this is not valid GML: ${cause}`, at);
}

function readScalar(token: string, scanner: Scanner): string {
  if (token[0] !== '"') return token;
  if (token.length === 1 || !token.endsWith('"'))
    throw invalid('this quote is never closed', scanner.at);
  return token.slice(1, -1).replace(/&(#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,8});/gi, characterOf);
}

function readList(scanner: Scanner, depth: number, opened?: Position): GmlEntry[] {
  const entries: GmlEntry[] = [];
  for (;;) {
    const word = scanner.next();
    const { at } = scanner;
    if (word === (opened ? ']' : undefined)) return entries;
    if (word === undefined) {
      throw invalid('this [ is never closed\nthe file may be cut short, or miss a ]', opened!);
    }
    if (!/^[\p{L}_][\p{L}\d_.-]*$/u.test(word)) {
      const advice =
        word === ']' ? 'it closes no [' : 'put text in double quotes, and write " as &quot;';
      throw invalid(`expected a key, and found ${quote(word)}\n${advice}`, at);
    }
    const token = scanner.next();
    if (token === undefined || token === ']') {
      throw invalid(`${quote(word)} has no value\nput text with spaces in double quotes`, at);
    }
    if (token === '[' && depth === MAX_NESTING) {
      throw new Refusal(`lists are nested more than ${MAX_NESTING} deep`, at);
    }
    const key = word.toLowerCase();
    const value =
      token === '[' ? readList(scanner, depth + 1, scanner.at) : readScalar(token, scanner);
    entries.push({ key, value, at });
  }
}

export function parseGml(text: string): GmlEntry[] {
  checkGmlSize(text);
  return readList(new Scanner(text), 0);
}
