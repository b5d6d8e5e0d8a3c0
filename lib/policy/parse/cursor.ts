import { insertion, type Fix } from '../fixes';
import { Lexer, type Token, type TokenKind } from '../lexer';
import { MAX_NESTING } from '../limits';
import type { Reporter } from '../reporter';
import type { Comment, Name, PathExpression, PredicateAtom, Rate, Span } from '../syntax';
import type { Phrase, Rule, SyntaxMemory } from './memory';
import { PLAIN_PATH, PLAIN_RATE, PLAIN_TEST, Repeats } from './repeats';

/** Unwinds the parser to a place where it can go on. The fault is already reported. */
export const SYNTAX_FAULT = Symbol('syntax fault');

const QUOTE_HINT = 'write a name with other characters than letters, digits and _ in double quotes';

/** An array that has been pushed to has room for 17, which would be most of a syntax tree's memory. */
export const trimmed = <T>(items: T[]): T[] => items.slice();

/** The parser's place in the tokens. */
export class Cursor {
  readonly comments: Comment[] = [];
  readonly tests = new Repeats<PredicateAtom>(PLAIN_TEST);
  readonly rates = new Repeats<Rate>(PLAIN_RATE);
  readonly paths?: Repeats<PathExpression>;
  token: Token;
  /** The last token that was taken. */
  previous?: Token;
  /** The end of the furthest token that was looked at. */
  lexedEnd = -1;
  private readonly lexer: Lexer;
  private readonly ahead: Token[] = [];
  private depth = 0;

  constructor(
    readonly reporter: Reporter,
    private readonly memory?: SyntaxMemory,
    sharesPaths = false,
  ) {
    if (sharesPaths) this.paths = new Repeats(PLAIN_PATH);
    this.lexer = new Lexer(reporter.text);
    this.token = this.lex();
  }

  get end(): number {
    return this.previous?.to ?? 0;
  }

  peek(distance = 1): Token {
    if (distance === 0) return this.token;
    while (this.ahead.length < distance) this.ahead.push(this.lex());
    return this.ahead[distance - 1];
  }

  take(): Token {
    const taken = this.token;
    this.previous = taken;
    this.token = this.ahead.shift() ?? this.lex();
    return taken;
  }

  /** Parses by a rule, unless the memory knows what that would give. */
  phrase<P extends Phrase>(rule: Rule<P>): P {
    return this.memory ? this.memory.read(this, rule) : rule(this);
  }

  /** Goes on as if every token up to this one had been taken. No comment may stand before it. */
  skipPast(last: Token): void {
    const { comments } = this;
    while (comments.length > 0 && comments.at(-1)!.from >= last.to) comments.pop();
    while (this.ahead.length > 0) this.ahead.pop();
    this.previous = last;
    this.lexer.at = this.lexedEnd = last.to;
    this.token = this.lex();
  }

  at(kind: TokenKind, distance = 0): boolean {
    return this.peek(distance).kind === kind;
  }

  /** Keywords are read in any case. */
  atWord(word: string, distance = 0): boolean {
    const { kind, text } = this.peek(distance);
    return (
      kind === 'word' &&
      text.length === word.length &&
      (text === word || text.toLowerCase() === word)
    );
  }

  atCall(word: string, distance = 0): boolean {
    return this.atWord(word, distance) && this.at('(', distance + 1);
  }

  atName(): boolean {
    return this.at('word') || this.at('string');
  }

  accept(kind: TokenKind): boolean {
    return this.at(kind) && Boolean(this.take());
  }

  acceptWord(word: string): boolean {
    return this.atWord(word) && Boolean(this.take());
  }

  expect(kind: TokenKind, what: string): Token {
    return this.at(kind) ? this.take() : this.unexpected(what);
  }

  close(open: Token, kind: ')' | '}' | ']'): void {
    if (this.accept(kind)) return;
    const { line, column } = this.reporter.position(open.from);
    this.unexpected(
      `"${kind}" to close the "${open.kind}" at ${line}:${column}`,
      '',
      insertion(this.end, kind),
    );
  }

  name(what: string): Name {
    if (!this.atName()) this.unexpected(what);
    const { text, from, to } = this.take();
    if (text === '') this.fail({ from, to }, 'a name cannot be empty');
    if (this.at('stray') && this.token.from === to)
      this.unexpected('the end of the name', `\n${QUOTE_HINT}`);
    return { text, from, to };
  }

  /** Parses something one level deeper. */
  nested<T>(parse: () => T): T {
    if (this.depth >= MAX_NESTING)
      this.fail(this.token, `this is nested more than ${MAX_NESTING} levels deep`);
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  fail(span: Span, message: string, fixes?: Fix[]): never {
    this.reporter.error(span, message, fixes);
    throw SYNTAX_FAULT;
  }

  unexpected(what: string, hint = '', fixes?: Fix[]): never {
    const { token } = this;
    if (token.kind === 'end') {
      this.fail(
        { from: this.end, to: this.end },
        `expected ${what}, but the policy ends here`,
        fixes,
      );
    }
    if (token.kind === 'unclosed') {
      this.fail(
        { from: token.from, to: token.from + 1 },
        token.text.startsWith('(')
          ? 'this comment is never closed; end it with *)'
          : 'this text is never closed; end it with " on the same line',
      );
    }
    if (token.kind === 'ipv6') this.fail(token, 'IPv6 addresses are not supported');
    this.fail(token, `expected ${what}, but found ${this.describe(token)}${hint}`, fixes);
  }

  private describe(token: Token): string {
    if (token.kind === 'stray' && /\p{C}/u.test(token.text)) {
      const code = token.text.codePointAt(0)!.toString(16).toUpperCase();
      return `the character U+${code.padStart(4, '0')}`;
    }
    const text = this.reporter.excerpt(token);
    return token.kind === 'string' ? text : `"${text}"`;
  }

  private lex(): Token {
    for (;;) {
      const token = this.lexer.next();
      const before = this.lexedEnd;
      this.lexedEnd = token.to;
      if (token.kind !== 'comment') return token;
      const { from, to } = token;
      const trailing = before >= 0 && !/[\r\n]/.test(this.reporter.text.slice(before, from));
      this.comments.push({
        from,
        to,
        trailing,
        text: token.text.trimEnd().replace(/\r\n?/g, '\n'),
      });
    }
  }
}
