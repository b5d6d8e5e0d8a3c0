import type { PolicyField } from '@/lib/packets/fields';
import type { Token } from '../lexer';
import { fieldNamed } from '../vocabulary';

/** What may be written next. */
export type Expectation =
  | { kind: 'words'; words: string[] }
  | { kind: 'field' | 'unit' | 'statement' | 'member' | 'host' }
  | { kind: 'value'; field: PolicyField }
  | { kind: 'path'; variables: string[]; words: string[] };

type Part =
  'between' | 'set' | 'loop' | 'predicate' | 'path' | 'term' | 'weight' | 'rate' | 'rates';

const ITEM_WORDS = ['foreach', 'forall', 'min', 'max', 'weight'];
const BEFORE_TEST = [':', '(', '!', '|', '||', '&&', 'and', 'or', 'not'];

const words = (...list: string[]): Expectation => ({ kind: 'words', words: list });
const spelling = (token: Token | undefined): string =>
  token?.kind === 'word' ? token.text.toLowerCase() : (token?.kind ?? '');

/**
 * Follows tokens through the parts of a policy. Unlike the parser, it has no need of what comes
 * after them, and a fault loses its place only up to the next `:`, `->` or bracket.
 */
class Reader {
  private part: Part = 'between';
  private inList = false;
  private braces = 0;
  /** Of the loop that is being read. */
  private variables: string[] = [];
  private loopBrackets = 0;
  private field?: PolicyField;
  private last?: Token;
  private beforeLast?: Token;
  /** The last word, with any that dots join to it. */
  private dotted = '';

  take(token: Token): void {
    if (token.kind === 'word') {
      const goesOn = this.last?.kind === '.' && this.beforeLast?.kind === 'word';
      this.dotted = goesOn ? `${this.beforeLast!.text}.${token.text}` : token.text;
      this.field = fieldNamed(this.dotted) ?? this.field;
    }
    const part = this.partAfter(token);
    if (part !== this.part) [this.part, this.braces, this.field] = [part, 0, undefined];
    [this.beforeLast, this.last] = [this.last, token];
  }

  expectation(startsLine: boolean): Expectation {
    const last = spelling(this.last);
    switch (this.part) {
      case 'between':
        if (this.inList) return words();
        return last === ')' ? words('and', 'or', ...ITEM_WORDS) : words(...ITEM_WORDS);
      case 'set':
        return { kind: 'member' };
      case 'loop':
        if (this.loopBrackets === 2) return last === ')' ? words() : { kind: 'host' };
        if (last === 'in') return words('cross', 'zip', 'distinct');
        return last === ')' ? words('in') : words();
      case 'predicate':
        return this.inPredicate(last);
      case 'path':
        return this.inPath(last, startsLine);
      case 'rates':
        return words(...ITEM_WORDS);
      case 'weight':
        return last === '(' ? { kind: 'statement' } : words();
      case 'term':
      case 'rate':
        if (last === 'number') return { kind: 'unit' };
        return this.part === 'term' && ['(', '+'].includes(last) ? { kind: 'statement' } : words();
    }
  }

  private inPredicate(last: string): Expectation {
    const isField = (token?: Token): boolean => token?.kind === 'word' && !!fieldNamed(token.text);
    if (
      last === 'not' &&
      (isField(this.beforeLast) || /^(src|dst)$/.test(spelling(this.beforeLast)))
    )
      return words('in');
    if (BEFORE_TEST.includes(last)) return { kind: 'field' };
    if (last === 'payload') return words('contains');
    if (last === 'contains') return words();
    if (['=', '!=', 'in', '{', ',', ';'].includes(last))
      return this.field ? { kind: 'value', field: this.field } : words();
    if (this.last?.kind === 'word' && fieldNamed(this.dotted)) return words('=', '!=', 'in');
    return this.braces > 0 || last === '.' ? words() : words('->', 'and', 'or');
  }

  private inPath(last: string, startsLine: boolean): Expectation {
    const { variables, inList, braces } = this;
    if (braces > 0) return { kind: 'member' };
    if (last === 'at' && !inList) return words('min', 'max');
    if (last === '->') return { kind: 'path', variables, words: ['drop'] };
    // No `;` need end a loop.
    const after = inList ? [] : ['at', ...(startsLine ? ITEM_WORDS : [])];
    return { kind: 'path', variables, words: after };
  }

  private partAfter(token: Token): Part {
    const { part } = this;
    switch (token.kind) {
      case '[':
      case ']':
        [this.inList, this.variables] = [token.kind === '[', []];
        return 'between';
      case ':':
        return 'predicate';
      case ':=':
        return 'set';
      case '->':
        return 'path';
      case '{':
        this.braces++;
        return part;
      case '}':
        return --this.braces <= 0 && part === 'set' ? 'between' : part;
      case ';':
        return this.braces > 0 ? part : 'between';
      case ',':
        return part === 'path' && this.braces === 0 ? 'between' : part;
      case '(':
        return this.partInBrackets();
      case ')':
        return part === 'term' || part === 'weight' ? 'between' : part === 'rate' ? 'rates' : part;
      default:
        if (part === 'loop' && this.loopBrackets === 1 && ['(', ','].includes(this.last!.kind))
          this.variables.push(token.text);
        return part === 'set' && this.braces === 0 ? 'between' : part;
    }
  }

  private partInBrackets(): Part {
    const word = spelling(this.last);
    if (word === 'foreach' || word === 'forall') {
      [this.inList, this.variables, this.loopBrackets] = [false, [], 1];
      return 'loop';
    }
    if (this.part === 'loop') this.loopBrackets = 2;
    if (word === 'weight') return word;
    if (word !== 'min' && word !== 'max') return this.part;
    return spelling(this.beforeLast) === 'at' ? 'rate' : 'term';
  }
}

/** `tokens` are those before the place, with no comments. */
export function expectationAfter(tokens: Token[], startsLine: boolean): Expectation {
  const reader = new Reader();
  for (const token of tokens) reader.take(token);
  return reader.expectation(startsLine);
}
