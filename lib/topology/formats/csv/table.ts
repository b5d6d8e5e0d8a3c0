import Papa from 'papaparse';
import type { Position } from '@/lib/common/diagnostic';
import { formatCount } from '@/lib/common/words';
import { Refusal, quote, type Findings } from '../../findings';
import { MAX_CELLS, MAX_ROWS } from '../../limits';
import { checkLines, headOf } from '../lines';
import { positionFinder } from '../positions';

export interface Row {
  /** Trimmed, and without the blank ones at the end. */
  cells: string[];
  at: Position;
}

export interface Table {
  delimiter: string;
  /** Only those that hold something. */
  rows: Row[];
}

/** The comma is last, since it also stands inside numbers. */
const DELIMITERS = [';', '\t', '|', ','];
const SAMPLE_LINES = 30;

/** Excel's own way to name the delimiter. */
const DECLARATION = /^\s*"?sep=([;,|\t])"?[^\S\n]*$/im;

export function delimiterOf(text: string): string | undefined {
  const head = headOf(text);
  const declared = DECLARATION.exec(head.split('\n', 1)[0])?.[1];
  if (declared) return declared;
  const lines = head
    .replace(/"[^"]*"/g, 'q')
    .split('\n')
    .map((line) => line.replace(/[,;]\t+/g, (mark) => mark[0]).trim())
    .filter((line) => !line.startsWith('#') && DELIMITERS.some((mark) => line.includes(mark)))
    .slice(0, SAMPLE_LINES);
  const counts = (mark: string): number[] => lines.map((line) => line.split(mark).length - 1);
  const isRegular = (mark: string): boolean =>
    counts(mark).every((count, _index, [first]) => count > 0 && count === first);
  const isCommon = (mark: string): boolean =>
    counts(mark).filter((count) => count > 0).length >= lines.length / 2;
  if (lines.length === 0) return undefined;
  return DELIMITERS.find(isRegular) ?? DELIMITERS.find(isCommon);
}

function checkCells(text: string, delimiter: string): void {
  let cells = 0;
  for (const mark of [delimiter, '\n']) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) {
      if (++cells <= MAX_CELLS) continue;
      throw new Refusal(`a table may have at most ${formatCount(MAX_CELLS)} cells, empty ones too`);
    }
  }
}

function trimmed(cells: string[]): string[] {
  const plain = cells.map((cell) =>
    cell
      .replace(/[\u200b\ufeff]/g, '')
      .replace(/\s+/g, ' ')
      .trim(),
  );
  return plain.slice(0, plain.findLastIndex((cell) => cell !== '') + 1);
}

/** Passes over comments, Markdown's fences and empty rows, and over empty columns to the left of the table. */
export function readTable(text: string): Table {
  const delimiter = delimiterOf(text) ?? ',';
  checkLines(text);
  checkCells(text, delimiter);
  // People type a space after a comma, which would hide a quote from the parser.
  const body = text.replace(new RegExp(`(^|[${delimiter}]) +"`, 'gm'), '$1"');
  const positionOf = positionFinder(body);
  const rows: Row[] = [];
  let start = 0;
  Papa.parse<string[]>(body, {
    delimiter,
    newline: '\n',
    step({ data, errors: [error], meta }) {
      const at = positionOf(start);
      start = meta.cursor;
      if (error) {
        const cause =
          error.code === 'MissingQuotes'
            ? 'a quote is never closed'
            : 'text follows a closing quote';
        throw new Refusal(`${cause}\nquote the whole cell, and write a quote inside it as ""`, at);
      }
      const cells = trimmed(data);
      const isRemark = /^(#|```)/.test(data[0]) && !(rows.length === 0 && cells[0] === '#');
      if (cells.length > 0 && !isRemark && !/^sep=/i.test(cells[0])) rows.push({ cells, at });
      if (rows.length > MAX_ROWS) {
        throw new Refusal(`a table may have at most ${formatCount(MAX_ROWS)} filled rows`, at);
      }
    },
  });
  const margin = rows.reduce(
    (least, { cells }) => (cells.length > 1 ? Math.min(least, cells.findIndex(Boolean)) : least),
    Infinity,
  );
  for (const row of margin > 0 ? rows : []) {
    if (row.cells.length > 1) row.cells = row.cells.slice(margin);
  }
  return { delimiter, rows };
}

export function noteTitles(rows: Row[], findings: Findings): void {
  for (const { cells, at } of rows) {
    findings.assume('lines above the table were left out', quote(cells.join(' ').trim()), at);
  }
}

/** An unquoted comma in a number or a name moves every cell after it. */
export function checkWidth({ cells, at }: Row, width: number): void {
  if (cells.length <= width) return;
  throw new Refusal(
    `this row has ${cells.length} cells, and the table has ${width} columns\nif a name or a number holds a comma, put it in double quotes`,
    at,
  );
}
