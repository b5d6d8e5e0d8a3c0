export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Milliseconds for one run. */
export async function timed<T>(work: () => T | Promise<T>): Promise<{ ms: number; result: T }> {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

/** The median of several runs, and the last run's result. */
export async function medianOf<T>(
  runs: number,
  work: () => T | Promise<T>,
): Promise<{ ms: number; result: T }> {
  const times: number[] = [];
  for (;;) {
    const { ms, result } = await timed(work);
    if (times.push(ms) === runs) return { ms: median(times), result };
  }
}

export function formatMs(ms: number): string {
  return ms >= 1000
    ? `${(ms / 1000).toFixed(ms >= 10_000 ? 1 : 2)} s`
    : `${ms.toFixed(ms >= 10 ? 0 : 1)} ms`;
}

/** A Markdown table, or a note of why there is none. */
export type Table = { header: string[]; rows: string[][] } | { skipped: string };

export function formatTable(table: Table): string {
  if ('skipped' in table) return `Skipped: ${table.skipped}.`;
  const { header, rows } = table;
  const widths = header.map((title, column) =>
    Math.max(3, title.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
