export type Severity = 'error' | 'warning' | 'notice';

/** Lines and columns count from 1; columns count UTF-16 code units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

export interface Diagnostic extends Partial<Position> {
  severity: Severity;
  /** The cause on the first line; evidence and the way out on any further ones. */
  message: string;
  /** Just past the last character at fault. */
  endLine?: number;
  endColumn?: number;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}

export function formatDiagnostic(file: string, diagnostic: Diagnostic): string {
  const place = [file, diagnostic.line, diagnostic.column].filter((part) => part !== undefined);
  return `${place.join(':')} ${diagnostic.severity}: ${diagnostic.message.replaceAll('\n', '\n  ')}`;
}
