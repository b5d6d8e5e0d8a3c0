import type { Diagnostic } from '@/lib/common/diagnostic';
import { fixesOf, type Fix } from '@/lib/policy/fixes';

export interface Problem extends Diagnostic {
  /** Their offsets are the editor's, in which every line end is one character. */
  fixes?: Fix[];
}

export function withFixes(text: string, diagnostics: Diagnostic[]): Problem[] {
  const hasLongEnds = text.includes('\r\n');
  const inEditor = (at: number): number =>
    hasLongEnds ? text.slice(0, at).replaceAll('\r\n', '\n').length : at;
  return diagnostics.map((diagnostic) => ({
    ...diagnostic,
    fixes: fixesOf(diagnostic).map(({ title, edits }) => ({
      title,
      edits: edits.map(({ from, to, insert }) => ({
        from: inEditor(from),
        to: inEditor(to),
        insert,
      })),
    })),
  }));
}
