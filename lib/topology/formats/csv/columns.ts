import { parseRateUnit } from '@/lib/common/rates';
import { Refusal, quote, type Findings } from '../../findings';
import { checkWidth, noteTitles, type Row } from './table';

/** A title takes a few lines at most. */
const MAX_TITLE_ROWS = 20;

const THING = '(?:node|device|switch|router|host|hostname|site|end|endpoint|name|id)';
const SOURCE = `(?:source|src|from|origin|local|start|a|1)`;
const TARGET = `(?:target|destination|dest|dst|to|remote|peer|neighbou?r|end|b|z|2)`;

/** The headings that stand for an end of a link, or for `field` of that end: `src_port`, `Port A`. */
export function endHeadings(field?: string): [RegExp, RegExp] {
  const pattern = (end: string): RegExp =>
    new RegExp(
      field === undefined
        ? `^(?!\\d)${THING}?${end}${THING}{0,2}$`
        : `^(${THING}?${end}${THING}?(${field})|(${field})${end})$`,
    );
  return [pattern(SOURCE), pattern(TARGET)];
}

export const END_HEADINGS = endHeadings();

export const TOTAL = /^(grand )?(totals?|sum):?$/i;

/** No node is likely to be called this. */
const PLAINLY_SOURCE = /^(source|src|from)/;

/** `Mbps` in `Capacity (Mbps)` or `bw_mbps`. */
export function unitIn(text: string): string | undefined {
  return text
    .normalize('NFKC')
    .split(/[\s_()[\],:-]+/)
    .find((word) => parseRateUnit(word));
}

/** In lower case, without its unit and its punctuation. */
function keyOf(heading: string): string {
  if (heading.length > 100) return '';
  const unit = unitIn(heading);
  const plain = heading.normalize('NFKC');
  const rest = unit ? plain.replace(unit, '').replace(/\bin\b/i, '') : plain;
  return rest.toLowerCase().replace(/[^\p{L}\d]/gu, '') || (unit ? 'rate' : '');
}

/** A list under a header. */
export class Columns {
  readonly rows: Row[];
  private readonly header: Row;
  private readonly keys: string[];
  private readonly used = new Set<number>();

  constructor(
    all: Row[],
    index: number,
    private readonly findings: Findings,
  ) {
    noteTitles(all.slice(0, index), findings);
    this.header = all[index];
    this.keys = this.header.cells.map(keyOf);
    if (!this.keys.some((key) => PLAINLY_SOURCE.test(key))) {
      const example = quote(this.header.cells.join(', '));
      findings.assume('this row was read as the header', example, this.header.at);
    }
    const repeated = this.header.cells.join('\0');
    this.rows = all.slice(index + 1).filter((row) => {
      checkWidth(row, this.keys.length);
      // Files that were joined end to end repeat it.
      return row.cells.join('\0') !== repeated;
    });
  }

  find(pattern: RegExp): number | undefined {
    const [first, second] = [...this.keys.keys()].filter((index) => pattern.test(this.keys[index]));
    if (second !== undefined) {
      const [one, other] = [first, second].map((index) => quote(this.header.cells[index]));
      throw new Refusal(
        `the columns ${one} and ${other} mean the same\nremove or rename one`,
        this.header.at,
      );
    }
    if (first !== undefined) this.used.add(first);
    return first;
  }

  /** Refuses a heading that seems to name a unit which is not one, such as `Capacity (Mb)`. */
  findRate(words: string): { index?: number; unit?: string } {
    const index = this.find(new RegExp(`^(link)?(${words})([kmgt](b|bytes?)?)?$`));
    if (index === undefined) {
      const near = this.header.cells.find((cell) => new RegExp(`\\b(${words})\\b`, 'i').test(cell));
      if (near === undefined) return {};
      const word = words.split('|')[0];
      throw new Refusal(
        `it is not clear whether the column ${quote(near)} holds the ${word}\nhead it "${word}" or "${word} (Mbps)" if it does, and otherwise remove it`,
        this.header.at,
      );
    }
    const heading = this.header.cells[index];
    if (new RegExp(`^(link)?(${words})$`).test(this.keys[index])) {
      return { index, unit: unitIn(heading) };
    }
    throw new Refusal(
      `the unit of ${quote(heading)} could be bits or bytes\nwrite it like Mbps or MB/s`,
      this.header.at,
    );
  }

  noteUnused(): void {
    for (const [index, heading] of this.header.cells.entries()) {
      if (heading === '' || this.used.has(index)) continue;
      const example = quote(heading);
      this.findings.assume('columns with other headings were left out', example, this.header.at);
    }
  }
}

/**
 * The row that names a source and a target column, or -1. Nodes may be called `a` and `b`, or `node1`
 * and `node2`, so a row with a figure in it, or whose ends come again below it, is no header.
 */
export function findHeader(rows: Row[]): number {
  return rows.slice(0, MAX_TITLE_ROWS).findIndex(({ cells }, index) => {
    const keys = cells.map(keyOf);
    const ends = END_HEADINGS.map((pattern) => cells[keys.findIndex((key) => pattern.test(key))]);
    if (ends.includes(undefined!) || cells.some((cell) => /^\d/.test(cell))) return false;
    if (PLAINLY_SOURCE.test(keyOf(ends[0]))) return true;
    const isNode = (row: Row, at: number): boolean =>
      at !== index && ends.filter((end) => row.cells.includes(end)).length === 1;
    return !rows.some(isNode);
  });
}

/** The cells that name the two ends. A row that lacks one is an error, unless it holds totals. */
export function endsOf(row: Row, columns: number[], findings: Findings): string[] | undefined {
  const ends = columns.map((index) => row.cells[index] ?? '');
  if (!ends.includes('')) return ends;
  if (TOTAL.test(row.cells.find(Boolean)!)) {
    findings.assume('the totals were left out', undefined, row.at);
    return undefined;
  }
  findings.error(
    `the row ${quote(row.cells.join(' ').trim())} has no ${ends[0] ? 'target' : 'source'}\nname both ends, or start the line with # if it is a note`,
    row.at,
  );
  return undefined;
}

/** Gives a bare figure the unit of its column. */
export function withUnit(cell: string, unit?: string): string {
  return unit && cell !== '' && Number.isFinite(Number(cell)) ? `${cell} ${unit}` : cell;
}
