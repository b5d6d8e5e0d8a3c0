import { capitalized } from '@/lib/common/words';
import type { ChartData, ChartSpec } from './chart-spec';
import type { Timed } from './samples';

/** What a spreadsheet would run, full-width forms included. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** Without it, Excel reads UTF-8 in the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';

type Cell = string | number | null | undefined;

/** Text is always quoted, as some locales split at a semicolon. What is not known is empty. */
function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  return `"${FORMULA.test(cell) ? "'" : ''}${cell.replaceAll('"', '""')}"`;
}

const joinCells = (cells: Cell[]): string => cells.map(formatCell).join(',');

const headingOf = ({ label, column }: { label: string; column?: string }): string =>
  column ?? capitalized(label);

/** The header, and then the lines of each chart in turn: one for each sample. */
export function* csvPieces<S extends Timed>(
  charts: ChartSpec<S>[],
  { samples, simulated }: Pick<ChartData<S>, 'samples' | 'simulated'>,
): Generator<string> {
  const inAny = (headings: (chart: ChartSpec<S>) => string[]): string[] => [
    ...new Set(charts.flatMap(headings)),
  ];
  const nameColumns = inAny(({ names }) => Object.keys(names));
  const rateColumns = inAny(({ series }) => series.map(headingOf));
  const lineColumns = inAny(({ thresholds }) => thresholds.map(headingOf));
  const header = [
    ...['Time (UTC)', 'Interval (s)', 'Source', ...nameColumns],
    ...rateColumns.map((heading) => `${heading} (bit/s)`),
    ...lineColumns.map((heading) => `${heading} now (bit/s)`),
  ];
  yield `${BYTE_ORDER_MARK}${joinCells(header)}\r\n`;

  const source = simulated ? 'simulated' : 'measured';
  const starts = samples.map(({ at, seconds = 1 }) =>
    joinCells([new Date(at).toISOString(), Math.round(1000 * seconds) / 1000, source]),
  );
  for (const { names, series, thresholds } of charts) {
    const named = joinCells(nameColumns.map((heading) => names[heading]));
    const readers = rateColumns.map((heading) => series.find((one) => headingOf(one) === heading));
    const lines = lineColumns.map((heading) =>
      thresholds.find((one) => headingOf(one) === heading),
    );
    const rows = samples.map((sample, index) => {
      const rates = [...readers.map((one) => one?.read(sample)), ...lines.map((one) => one?.bps)];
      return `${starts[index]},${named},${joinCells(rates.map((bps) => bps && Math.round(bps)))}\r\n`;
    });
    yield rows.join('');
  }
}
