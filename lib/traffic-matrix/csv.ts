import type { Position } from '@/lib/common/diagnostic';
import { parseRate, parseRateUnit } from '@/lib/common/rates';
import { checkDemandCount } from '@/lib/topology/check-draft';
import type { Demand } from '@/lib/topology/draft';
import { Refusal, quote, type Findings } from '@/lib/topology/findings';
import {
  Columns,
  END_HEADINGS,
  TOTAL,
  endsOf,
  findHeader,
  unitIn,
  withUnit,
} from '@/lib/topology/formats/csv/columns';
import { NumberStyle } from '@/lib/topology/formats/csv/numbers';
import { checkWidth, noteTitles, readTable, type Row } from '@/lib/topology/formats/csv/table';
import { ZERO_DEMANDS } from './flows';

const DEMAND = 'demand|demandvalue|traffic|rate|bandwidth|bw|volume|value|guarantee|min';
const NOTHING = /^([-–—x]|n\/?a|nan)?$/i;
const NO_FIGURE = 'cells with no figure were read as no demand';

/** A demand whose rate is still as it was written. */
interface Entry {
  src: string;
  dst: string;
  cell: string;
  at: Position;
}

interface Entries {
  entries: Entry[];
  unit?: string;
}

const isFigure = (cell = ''): boolean => /^[+-]?[.,]?\d/.test(cell);

function listEntries(rows: Row[], ends: number[], rate: number, findings: Findings): Entry[] {
  checkDemandCount(rows.length);
  return rows.flatMap((row) => {
    const [src, dst] = endsOf(row, ends, findings) ?? [];
    return src ? [{ src, dst, cell: row.cells[rate] ?? '', at: row.at }] : [];
  });
}

function readList(rows: Row[], header: number, findings: Findings): Entries {
  const columns = new Columns(rows, header, findings);
  const ends = END_HEADINGS.map((pattern) => columns.find(pattern)!);
  const { index, unit } = columns.findRate(DEMAND);
  if (index === undefined) {
    throw new Refusal(
      'no column of this table holds the demands\nhead one "demand", with its unit if the cells have none: "demand (Mbps)"',
      rows[header].at,
    );
  }
  columns.noteUnused();
  return { entries: listEntries(columns.rows, ends, index, findings), unit };
}

function readBareList(rows: Row[], findings: Findings): Entries {
  findings.assume('with no header, the columns were read as source, target and demand');
  for (const row of rows) checkWidth(row, 3);
  return { entries: listEntries(rows, [0, 1], 2, findings) };
}

function checkUnique(names: [string, Position][], what: string, findings: Findings): void {
  const seen = new Set<string>();
  for (const [name, at] of names) {
    if (name === '') findings.error(`a ${what} has no name\nhead it with its node`, at);
    else if (seen.has(name)) findings.error(`two ${what}s are for ${quote(name)}; keep one`, at);
    seen.add(name);
  }
}

function readSquare([header, ...rows]: Row[], findings: Findings): Entries {
  const isCornerless =
    header.cells[0] !== '' && header.cells.every((name, at) => name === rows[at]?.cells[0]);
  const [corner, ...targets] = isCornerless ? ['', ...header.cells] : header.cells;
  if (isFigure(corner)) {
    throw new Refusal(
      'this table does not say which nodes its figures are for\nhead a list source, target and demand; in a matrix, name the nodes in the first row and column, and leave the corner empty',
      header.at,
    );
  }
  checkUnique(
    targets.map((name) => [name, header.at]),
    'column',
    findings,
  );
  checkUnique(
    rows.map(({ cells, at }) => [cells[0], at]),
    'row',
    findings,
  );
  findings.assume("each row was read as a source's demands, and each column as a target's");
  const entries: Entry[] = [];
  for (const row of rows) {
    checkWidth(row, targets.length + 1);
    const [src, ...cells] = row.cells;
    for (const [index, cell] of cells.entries()) {
      const dst = targets[index];
      const isTotal =
        (row === rows.at(-1) && TOTAL.test(src)) || (dst === targets.at(-1) && TOTAL.test(dst));
      if (isTotal) findings.assume('the totals were left out', undefined, row.at);
      else if (NOTHING.test(cell)) findings.assume(NO_FIGURE, undefined, row.at);
      // Most of a large matrix may be zero, which does not count toward the limit.
      else if (/^0([.,]0*)?$/.test(cell)) findings.assume(ZERO_DEMANDS, undefined, row.at);
      else checkDemandCount(entries.push({ src, dst, cell, at: row.at }));
    }
  }
  return { entries, unit: unitIn(corner) };
}

function readEntries(all: Row[], findings: Findings): Entries {
  const header = findHeader(all);
  const filled = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;
  const start = header >= 0 ? header : all.findIndex((row) => filled(row) > 1);
  if (start < 0) {
    throw new Refusal('this table has only one column\nit needs source, target and demand');
  }
  const rows = all.slice(start);
  const [first, second, third, fourth] = rows[0].cells;
  // The first row of a matrix of the nodes a and b looks like a list's header.
  const isList = header >= 0 && !(first === '' && rows[0].cells.includes(rows[1]?.cells[0]));
  const isBareList = first !== '' && !isFigure(second) && isFigure(third) && fourth === undefined;
  if (!isList) noteTitles(all.slice(0, start), findings);
  const { entries, unit } = isList
    ? readList(all, header, findings)
    : (isBareList ? readBareList : readSquare)(rows, findings);
  const titles = all.slice(0, start).flatMap(({ cells }) => cells);
  const titled = unit ? undefined : unitIn(titles.join(' '));
  if (titled) findings.assume(`figures with no unit were read as ${titled}, which the title names`);
  return { entries, unit: unit ?? titled };
}

/** Not rounded, since a scale is yet to come. */
function bpsOf(text: string): number | undefined {
  const [, figure, unit] = /^(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(\S*)$/i.exec(text) ?? [];
  const scale = figure && /^\D*$/.test(unit) ? parseRate(`1 ${unit}`) : undefined;
  return scale && Number(figure) * scale;
}

/** A list of source, target and demand, or a matrix with a row for each source. */
export function readCsvDemands(text: string, findings: Findings): Demand[] {
  const { rows, delimiter } = readTable(text);
  const { entries, unit } = readEntries(rows, findings);
  const numbers = new NumberStyle(
    entries.map(({ cell }) => cell),
    delimiter,
  );
  return entries.flatMap(({ src, dst, cell, at }) => {
    if (NOTHING.test(cell)) {
      findings.assume(NO_FIGURE, undefined, at);
      return [];
    }
    const plain = withUnit(numbers.plain(cell, at), unit);
    const bps = plain.length > 100 ? undefined : bpsOf(plain);
    if (bps === undefined) {
      findings.error(
        `${quote(cell)}, from ${quote(src)} to ${quote(dst)}, is not a rate\nwrite it like 100Mbps or 2.5G`,
        at,
      );
    } else if (bps > 0 && Number.isFinite(Number(plain))) {
      findings.assume(
        'demands with no unit were read as bit/s\nif they are not, name the unit in the header, as in "demand (Mbps)", or scale them',
        quote(cell),
        at,
      );
    } else if (parseRateUnit(plain.replace(/^[\d. ]+/, ''))?.ambiguous) {
      findings.assume('units that could mean bits or bytes were read as bits', quote(plain), at);
    }
    return bps === undefined ? [] : [{ src, dst, bps, at }];
  });
}
