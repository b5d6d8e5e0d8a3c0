import type { Diagnostic } from '@/lib/common/diagnostic';
import { printName } from './names';
import { parsePolicy } from './parse';
import { printBody, printFormula, printLoop, printPath } from './print';
import { Reporter } from './reporter';
import type { Comment, Item, Span, Statement } from './syntax';

const WIDTH = 100;
/** A longer name does not push its neighbours' colons to the right. */
const MOST_ALIGNED = 16;

/** Something that starts on a line of its own, and the text that it came from. */
interface Piece extends Span {
  prefix: string;
  text: string;
  suffix: string;
}

function listPieces(list: Span, statements: Statement[], beforeFormula: boolean): Piece[] {
  const close = beforeFormula ? ' ],' : ' ]';
  if (statements.length === 0)
    return [{ from: list.from, to: list.from + 1, prefix: '', text: '[', suffix: close }];
  const names = statements.map(({ name }) => printName(name.text));
  const width = names.reduce(
    (most, { length }) => (length <= MOST_ALIGNED ? Math.max(most, length) : most),
    0,
  );
  return statements.map((statement, index) => ({
    from: statement.from,
    to: statement.to,
    prefix: index === 0 ? '[ ' : '  ',
    text: `${names[index].padEnd(width)} : ${printBody(statement)}`,
    suffix: index === statements.length - 1 ? close : ' ;',
  }));
}

function piecesOf(item: Item, next: Item | undefined): Piece[] {
  const piece = (text: string, suffix = ''): Piece[] => [
    { from: item.from, to: item.to, prefix: '', text, suffix },
  ];
  switch (item.kind) {
    case 'list':
      return listPieces(item, item.statements, next?.kind === 'formula');
    case 'set':
      return piece(`${printName(item.name.text)} := ${printPath(item.value)}`);
    case 'loop':
      return piece(printLoop(item, WIDTH), ';');
    case 'formula':
      return piece(printFormula(item.formula, WIDTH));
    case 'weight':
      return piece(`weight(${printName(item.statement.text)}, ${item.weight})`);
  }
}

/** Writes pieces and comments in their order, keeping one blank line wherever there were any. */
function weave(source: string, pieces: Piece[], comments: Comment[]): string {
  const lines: string[] = [];
  let written = 0;
  let lineIsOpen = false;
  let next = 0;
  const startLine = (span: Span, text: string): void => {
    if (
      lines.length > 0 &&
      /(\r\n|\r(?!\n)|\n)[^\S\r\n]*[\r\n]/.test(source.slice(written, span.from))
    )
      lines.push('');
    lines.push(text);
    written = span.to;
  };
  const writeComments = (before: number, indent: string): void => {
    for (; comments[next]?.from < before; next++) {
      const comment = comments[next];
      if (comment.trailing && lineIsOpen) lines[lines.length - 1] += ` ${comment.text}`;
      else startLine(comment, indent + comment.text);
      written = comment.to;
      lineIsOpen = comment.text.startsWith('(');
    }
  };
  for (const piece of pieces) {
    writeComments(piece.from, piece.prefix === '  ' ? '  ' : '');
    // A comment inside a piece is about the words beside it, so that piece stays as it was written.
    const isAnnotated = comments[next]?.from < piece.to;
    while (comments[next]?.from < piece.to) next++;
    const text = isAnnotated
      ? source.slice(piece.from, piece.to).replace(/\r\n?/g, '\n')
      : piece.text;
    startLine(piece, piece.prefix + text + piece.suffix);
    lineIsOpen = true;
  }
  writeComments(Infinity, '');
  return lines.map((line) => `${line}\n`).join('');
}

/** The policy in standard form, with its comments. There is no text if it has a syntax error. */
export function formatPolicy(source: string): { text?: string; diagnostics: Diagnostic[] } {
  const reporter = new Reporter(source);
  const { items, comments } = parsePolicy(reporter);
  const { diagnostics } = reporter;
  if (reporter.failed) return { diagnostics };
  return {
    text: weave(
      source,
      items.flatMap((item, index) => piecesOf(item, items[index + 1])),
      comments,
    ),
    diagnostics,
  };
}
