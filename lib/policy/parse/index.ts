import { formatCount } from '@/lib/common/words';
import { insertion, removal, replacement } from '../fixes';
import { MAX_POLICY_LENGTH } from '../limits';
import { didYouMean, nearest, type Reporter } from '../reporter';
import type { Item, Policy, Statement } from '../syntax';
import { Cursor, SYNTAX_FAULT } from './cursor';
import { atFormula, parseFormula } from './formula';
import { parseBody, parseLoop } from './loop';
import type { SyntaxMemory } from './memory';
import { lostNames, skipToItem, skipToStatement } from './recovery';
import { refuseSquareSet } from './values';
import { atItem, atLabel, atLoop, atRates, parseSet } from './path';

const MAX_WEIGHT = 1_000_000;

export interface ParsedPolicy extends Policy {
  /** Statements and sets that were lost to a syntax error. Uses of them draw no further message. */
  brokenNames: Set<string>;
}

function parseStatement(cursor: Cursor): Statement {
  if (cursor.at(':=', 1))
    cursor.fail(
      cursor.peek(),
      `write ":" after a statement's name; ":=" defines a set`,
      replacement(cursor.peek(), ':'),
    );
  const nameRunsOn =
    cursor.atName() && cursor.at('stray', 1) && cursor.peek().from === cursor.token.to;
  if (!atLabel(cursor) && !nameRunsOn)
    cursor.unexpected('a statement that starts with its name, as in web : tcp.dst = 80 -> .*');
  const name = cursor.name("the statement's name");
  cursor.take();
  const { predicate, path } = parseBody(cursor);
  if (atRates(cursor)) {
    cursor.fail(
      cursor.token,
      `"at" belongs to loops; give a statement its rate after the "]", as in min(${cursor.reporter.excerpt(name)}, 100Mbps)`,
    );
  }
  if (cursor.at('[') && !/[\r\n]/.test(cursor.reporter.text.slice(cursor.end, cursor.token.from)))
    refuseSquareSet(cursor, '{s1, s2}');
  if (cursor.at(')'))
    cursor.fail(cursor.token, 'this ")" closes nothing', removal(cursor.token, ')'));
  const ends = cursor.at(';') || cursor.at(',') || cursor.at(']') || cursor.at('end');
  if (!ends && !atLabel(cursor) && !atItem(cursor))
    cursor.unexpected('more of the path, ";" or "]"');
  return { kind: 'statement', name, predicate, path, from: name.from, to: cursor.end };
}

class PolicyParser {
  private readonly items: Item[] = [];
  private readonly brokenNames = new Set<string>();
  /** A list was reported as never closed, so more of its statements, or its `]`, may still come. */
  private listIsOpen = false;

  constructor(private readonly cursor: Cursor) {}

  parse(): ParsedPolicy {
    const { cursor } = this;
    while (!this.finished()) {
      if (cursor.accept(',') || cursor.accept(';')) continue;
      // Formulas on lines of their own are joined by `and`, whether or not it is written.
      if (cursor.atWord('and') && this.items.length > 0 && !atItem(cursor)) cursor.take();
      if (this.listIsOpen && (cursor.at(']') || atLabel(cursor))) {
        const { from } = cursor.token;
        this.items.push({ kind: 'list', statements: this.statements(), from, to: cursor.end });
        this.listIsOpen = !cursor.accept(']');
      } else this.recovering(() => this.items.push(this.item()), skipToItem);
    }
    return { items: this.items, comments: cursor.comments, brokenNames: this.brokenNames };
  }

  private finished(): boolean {
    return this.cursor.at('end') || this.cursor.reporter.isFull('error');
  }

  /** After a fault, skips to where parsing can go on, and by one token at least. */
  private recovering(parse: () => void, skip: (cursor: Cursor) => void): void {
    const { cursor } = this;
    const first = cursor.token;
    try {
      parse();
    } catch (error) {
      if (error !== SYNTAX_FAULT) throw error;
      if (cursor.token === first) cursor.take();
      skip(cursor);
      for (const name of lostNames(cursor.reporter.text.slice(first.from, cursor.end)))
        this.brokenNames.add(name);
    }
  }

  private item(): Item {
    const cursor: Cursor = this.cursor;
    const { from } = cursor.token;
    if (cursor.at('[')) return this.list();
    if (cursor.atName() && cursor.at(':=', 1)) {
      const name = cursor.name("the set's name");
      cursor.take();
      return { kind: 'set', name, value: parseSet(cursor), from, to: cursor.end };
    }
    if (atLoop(cursor)) return cursor.phrase(parseLoop);
    if (cursor.atCall('weight')) return this.weight();
    if (atFormula(cursor) || cursor.at('(') || cursor.at('!')) {
      return { kind: 'formula', formula: parseFormula(cursor), from, to: cursor.end };
    }
    if (atLabel(cursor) && cursor.at('{', 2))
      cursor.fail(cursor.peek(), 'define a set with ":="', replacement(cursor.peek(), ':='));
    if (atLabel(cursor))
      cursor.fail(
        cursor.token,
        'statements go between brackets, as in [ web : tcp.dst = 80 -> .* ]',
      );
    const word = cursor.at('word')
      ? nearest(cursor.token.text, ['foreach', 'forall', 'min', 'max', 'weight'])
      : undefined;
    const isSet = cursor.at('=', 1) && cursor.at('{', 2);
    const hint = isSet
      ? '\ndefine a set with ":="'
      : cursor.atWord('foreach') || cursor.atWord('forall')
        ? `\nput its two names in brackets, as in ${word} (s, d)`
        : didYouMean(word && `${word}(…)`);
    const fixes = isSet
      ? replacement(cursor.peek(), ':=')
      : replacement(cursor.token, cursor.at('(', 1) ? word : undefined);
    return cursor.unexpected('statements in [ ], a loop, a set or a formula', hint, fixes);
  }

  private list(): Item {
    const { cursor } = this;
    const { reporter } = cursor;
    const open = cursor.take();
    const statements = this.statements();
    this.listIsOpen = !cursor.accept(']');
    // An unclosed text or comment has swallowed the bracket, if there is one.
    if (this.listIsOpen && cursor.previous!.kind !== 'unclosed') {
      const { line } = reporter.position(cursor.token.from);
      const next =
        line > reporter.position(open.from).line
          ? `line ${line}`
          : `"${reporter.excerpt(cursor.token)}"`;
      const where = cursor.at('end') ? '' : ` before ${next}`;
      reporter.error(
        open,
        `this "[" is never closed; end its statements with "]"${where}`,
        insertion(cursor.end, ' ]'),
      );
    }
    return { kind: 'list', statements, from: open.from, to: cursor.end };
  }

  private statements(): Statement[] {
    const { cursor } = this;
    const statements: Statement[] = [];
    // `name := tcp.dst = 80` is a statement with the wrong mark, not a set.
    const atMistyped = (): boolean => cursor.at(':=', 1) && !cursor.at('{', 2);
    while (!this.finished() && !cursor.at(']') && (!atItem(cursor) || atMistyped())) {
      if (cursor.accept(';') || cursor.accept(',')) continue;
      this.recovering(() => statements.push(cursor.phrase(parseStatement)), skipToStatement);
    }
    return statements;
  }

  private weight(): Item {
    const { cursor } = this;
    const { from } = cursor.take();
    const open = cursor.take();
    const statement = cursor.name("a statement's name");
    cursor.expect(',', '"," and a number, as in weight(x, 2)');
    const number = cursor.expect('number', 'a number, as in weight(x, 2)');
    const weight = Number(number.text);
    if (!Number.isInteger(weight) || weight < 1 || weight > MAX_WEIGHT) {
      cursor.fail(number, `a weight is a whole number from 1 to ${formatCount(MAX_WEIGHT)}`);
    }
    cursor.close(open, ')');
    return { kind: 'weight', statement, weight, from, to: cursor.end };
  }
}

/**
 * Parses the reporter's text. What has a syntax error is reported and left out; the rest is kept. With
 * shared paths, the parts of a path that is written again have their places where it first stands.
 */
export function parsePolicy(
  reporter: Reporter,
  memory?: SyntaxMemory,
  paths?: 'shared paths',
): ParsedPolicy {
  memory?.begin();
  if (reporter.text.length <= MAX_POLICY_LENGTH)
    return new PolicyParser(new Cursor(reporter, memory, paths !== undefined)).parse();
  reporter.error(
    { from: 0, to: 0 },
    `a policy can be at most ${formatCount(MAX_POLICY_LENGTH)} characters long; loops and sets say the same in less`,
  );
  return { items: [], comments: [], brokenNames: new Set() };
}
