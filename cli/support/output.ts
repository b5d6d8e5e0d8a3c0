import { formatDiagnostic, type Diagnostic } from '@/lib/common/diagnostic';

/** Text from a file must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function printText(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown, indented = true): void {
  process.stdout.write(`${JSON.stringify(value, null, indented ? 2 : 0)}\n`);
}

/** To standard error, so that standard output holds only the result. */
export function printDiagnostics(file: string, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    process.stderr.write(`${printable(formatDiagnostic(file, diagnostic))}\n`);
  }
}

/** For JSON that holds the diagnostics of several files. */
export function inFile(
  file: string,
  diagnostics: readonly Diagnostic[],
): (Diagnostic & { file: string })[] {
  return diagnostics.map((diagnostic) => ({ ...diagnostic, file }));
}

/** Lines of aligned columns. */
export function formatTable(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  const align = (row: string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return rows.map((row) => align(row).trimEnd()).join('\n');
}
