import type { Span } from './syntax';

export type Punctuation =
  | '['
  | ']'
  | '('
  | ')'
  | '{'
  | '}'
  | ','
  | ';'
  | ':'
  | ':='
  | '->'
  | '='
  | '!='
  | '!'
  | '|'
  | '||'
  | '&&'
  | '.'
  | '*'
  | '+'
  | '?';

export type TokenKind =
  | Punctuation
  | 'word'
  | 'string'
  | 'number'
  | 'mac'
  | 'ip'
  | 'ipv6'
  | 'comment'
  | 'unclosed'
  | 'stray'
  | 'end';

export interface Token extends Span {
  kind: TokenKind;
  /** As written, but a word has lost its ligatures, and a string its quotes and escapes. */
  text: string;
}

/** With the look-alikes that come from typeset text. */
const SINGLES: Record<string, Punctuation> = {
  ...Object.fromEntries([...'[](){},;:=!|.*+?'].map((mark) => [mark, mark as Punctuation])),
  '→': '->',
  '⟶': '->',
  '≠': '!=',
  '¬': '!',
  '∧': '&&',
  '∨': '||',
  '∗': '*',
  '∣': '|',
  '≔': ':=',
};
/** By code, the marks that begin no longer token. */
const ALONE = Uint8Array.from({ length: 128 }, (_, code) =>
  Number('[]){},;=.*+?'.includes(String.fromCharCode(code))),
);
const PAIRS: Record<string, Punctuation> = {
  ':=': ':=',
  '->': '->',
  '−>': '->',
  '–>': '->',
  '!=': '!=',
  '||': '||',
  '&&': '&&',
};
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const SPACE = /[\s\u200b-\u200d\u2060\u00ad]+/y;
const LINE_COMMENT = /[^\r\n]*/y;
const MAC = /[0-9a-f]{1,2}(?:(?::[0-9a-f]{1,2}){5}|(?:-[0-9a-f]{2}){5})(?![\w:])/iy;
const IPV6 =
  /(?:(?:[0-9a-f]{1,4}(?::[0-9a-f]{1,4}){0,6})?::|(?:[0-9a-f]{1,4}:){7})[0-9a-f:.]*(?:\/\d+)?/iy;
/** Too few or too many groups are still one token, so that the parser can say what is wrong. */
const MALFORMED_MAC = /[0-9a-f]{1,2}(?::[0-9a-z]{1,3}){2,8}/iy;
const IP = /\d+(?:\.\d+){2,8}(?:\/\d+)?/y;
const NUMBER = /0x[0-9a-f]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?/iy;
const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_]*(?:\/s\b)?/uy;
/** Digits before one of these are a whole number, and the start of no address. */
const AFTER_NUMBER = ' \n,;)}kMGT';
const QUOTE_OR_BREAK = /["“”\\\r\n]/g;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isAsciiLetter = (code: number): boolean =>
  ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;

/** Gives one token at a time, comments included. Any text at all ends in tokens. */
export class Lexer {
  /** Where the next token is looked for. */
  at = 0;

  constructor(private readonly text: string) {}

  next(): Token {
    const { text } = this;
    let code = text.charCodeAt(this.at);
    while (code === 32 || code === 10) code = text.charCodeAt(++this.at);
    if ((code < 32 || code > 126) && this.matches(SPACE))
      code = text.charCodeAt((this.at = SPACE.lastIndex));
    if (this.at >= text.length) return this.take('end', this.at);
    if (isAsciiLetter(code)) return this.asciiWord();
    if (isDigit(code)) return this.numeric();
    return this.mark();
  }

  private matches(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private take(kind: TokenKind, to: number, text = this.text.slice(this.at, to)): Token {
    const from = this.at;
    this.at = to;
    return { kind, text, from, to };
  }

  private match(kind: TokenKind, pattern: RegExp): Token | undefined {
    return this.matches(pattern) ? this.take(kind, pattern.lastIndex) : undefined;
  }

  private address(): Token | undefined {
    return this.match('mac', MAC) ?? this.match('ipv6', IPV6);
  }

  private asciiWord(): Token {
    let end = this.at;
    let code;
    do code = this.text.charCodeAt(++end);
    while (isAsciiLetter(code) || isDigit(code));
    if (code > 126 || code === 47) return this.word()!;
    const mayBeAddress = code === 58 || code === 45;
    return (mayBeAddress && this.address()) || this.take('word', end);
  }

  private word(): Token | undefined {
    const token = this.match('word', WORD);
    return token && { ...token, text: token.text.normalize('NFKC') };
  }

  private numeric(): Token {
    let end = this.at;
    while (isDigit(this.text.charCodeAt(end))) end++;
    if (AFTER_NUMBER.includes(this.text.charAt(end))) return this.take('number', end);
    return (
      this.match('ip', IP) ??
      this.address() ??
      this.match('mac', MALFORMED_MAC) ??
      this.match('number', NUMBER)!
    );
  }

  private mark(): Token {
    const { text, at } = this;
    const first = text[at];
    if (ALONE[text.charCodeAt(at)]) return this.take(first as Punctuation, at + 1, first);
    const pair = text.slice(at, at + 2);
    if (first === '#' || pair === '//') return this.match('comment', LINE_COMMENT)!;
    // `(*)` is the predicate `*` in brackets.
    if (pair === '(*' && text[at + 2] !== ')') {
      const close = text.indexOf('*)', at + 2);
      return close < 0 ? this.take('unclosed', text.length) : this.take('comment', close + 2);
    }
    if (first === '"' || first === '“' || first === '”') return this.string();
    if (pair === '::') return this.match('ipv6', IPV6)!;
    if (Object.hasOwn(PAIRS, pair)) return this.take(PAIRS[pair], at + 2, pair);
    if (Object.hasOwn(SINGLES, first)) return this.take(SINGLES[first], at + 1, first);
    return (
      this.word() ?? this.take('stray', at + String.fromCodePoint(text.codePointAt(at)!).length)
    );
  }

  private string(): Token {
    const { text, at } = this;
    QUOTE_OR_BREAK.lastIndex = at + 1;
    for (let found; (found = QUOTE_OR_BREAK.exec(text));) {
      const [mark] = found;
      if (mark === '\r' || mark === '\n') return this.take('unclosed', found.index);
      if (mark === '\\') {
        if (!/[\r\n]/.test(text[found.index + 1])) QUOTE_OR_BREAK.lastIndex++;
      } else if (mark === '"' || text[at] !== '"') {
        return this.take('string', found.index + 1, unescape(text.slice(at + 1, found.index)));
      }
    }
    return this.take('unclosed', text.length);
  }
}

/** A backslash before anything else stays, as in a Windows path. */
function unescape(text: string): string {
  return text.replace(/\\(?:x([0-9a-fA-F]{2})|(["“”\\nrt]))/g, (_, hex?: string, mark = '') =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[mark] ?? mark),
  );
}

/** The tokens that lie wholly or partly between two offsets. */
export function tokensBetween(text: string, from: number, to: number): Token[] {
  const lexer = new Lexer(text);
  // Only a comment in brackets runs over the end of a line, so reading can start at any line before one.
  const bracket = text.slice(0, from).indexOf('(*');
  lexer.at = text.slice(0, bracket < 0 ? from : bracket).lastIndexOf('\n') + 1;
  const tokens: Token[] = [];
  for (let token = lexer.next(); token.kind !== 'end' && token.from < to; token = lexer.next())
    if (token.to > from) tokens.push(token);
  return tokens;
}

export function tokenize(text: string): Token[] {
  return tokensBetween(text, 0, text.length);
}
