import type { Position } from '@/lib/common/diagnostic';
import { Refusal, quote } from '../../findings';
import { MAX_SPEED_LENGTH } from '../../speeds';

type Mark = '.' | ',';

/** A figure at the start of a cell, with whatever groups its digits. */
const FIGURE = /^[+-]?[.,]?\d+(?:[.,]\d+|[ '’]\d{3}(?!\d))*/;

/** `1,500` and `1.500` are each one and a half in some countries, and 1500 in others. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const SPELLINGS: Record<Mark, RegExp> = {
  '.': /^[+-]?(\d*|[1-9]\d{0,2}([, '’]\d{2,3})*[, '’]\d{3})(\.\d+)?$/,
  ',': /^[+-]?(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?$/,
};

/** East Asian keyboards type full-width digits. */
function narrow(cell: string): string {
  return cell.replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
}

function figureOf(cell: string): string {
  return (cell.length <= MAX_SPEED_LENGTH && FIGURE.exec(cell)?.[0]) || '';
}

/** The decimal marks under which this is a well-formed number. */
function marksOf(figure: string): Mark[] {
  return (['.', ','] as const).filter((mark) => SPELLINGS[mark].test(figure));
}

/** How one table writes its numbers, as the cells that can be read only one way show it. */
export class NumberStyle {
  private readonly mark?: Mark;

  constructor(cells: Iterable<string>, delimiter: string) {
    const shown = new Set<Mark>();
    let hasComma = false;
    for (const cell of cells) {
      const figure = figureOf(narrow(cell));
      const marks = marksOf(figure);
      if (marks.length === 1) shown.add(marks[0]);
      hasComma ||= figure.includes(',');
    }
    if (shown.size === 0 && delimiter === ',' && !hasComma) shown.add('.');
    if (shown.size === 1) [this.mark] = shown;
  }

  /** The cell, with the figure that it starts with written as programs do: `1.234,5 M` is `1234.5 M`. */
  plain(written: string, at: Position): string {
    if (/^\d*$/.test(written)) return written;
    const cell = narrow(written);
    const figure = figureOf(cell);
    const mark = EITHER.test(figure) ? this.mark : marksOf(figure)[0];
    if (mark) {
      const digits = figure.replace(mark === '.' ? /[^\d.-]/g : /[^\d,-]/g, '').replace(',', '.');
      return digits + cell.slice(figure.length);
    }
    const [whole, part] = figure.split(/[.,]/);
    throw new Refusal(
      EITHER.test(figure)
        ? `${quote(cell)} could mean ${whole}${part} or ${Number(`${whole}.${part}`)}\nwrite ${whole}${part} or ${whole}.${part}0`
        : `${quote(cell)} is not a number\nwrite it like 2.5 or 1000`,
      at,
    );
  }
}
