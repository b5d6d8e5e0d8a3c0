import type { Diagnostic } from '@/lib/common/diagnostic';
import type { Loop, Span, Statement } from './syntax';

export interface Edit extends Span {
  insert: string;
}

/** A change that mends one fault. Its edits are in order, and do not overlap. */
export interface Fix {
  title: string;
  edits: Edit[];
}

/** Kept beside the diagnostics, since offsets mean nothing in a stored or composed report. */
const attached = new WeakMap<Diagnostic, Fix[]>();

export function attachFixes(diagnostic: Diagnostic, fixes: Fix[]): void {
  attached.set(diagnostic, fixes);
}

export function fixesOf(diagnostic: Diagnostic): Fix[] {
  return attached.get(diagnostic) ?? [];
}

/** None, where there is nothing to suggest. */
export function replacement({ from, to }: Span, insert: string | undefined): Fix[] {
  return insert ? [{ title: `Change to ${insert}`, edits: [{ from, to, insert }] }] : [];
}

export function insertion(at: number, insert: string): Fix[] {
  return [{ title: `Add ${insert.trim()}`, edits: [{ from: at, to: at, insert }] }];
}

export function removal({ from, to }: Span, what: string): Fix[] {
  return [{ title: `Remove ${what}`, edits: [{ from, to, insert: '' }] }];
}

export function catchAll(text: string): Fix[] {
  const insert = `${text.endsWith('\n') ? '' : '\n'}[ rest : true -> .* ]\n`;
  return [{ title: 'Allow the rest', edits: [{ from: text.length, to: text.length, insert }] }];
}

const SEPARATOR_AFTER = /\s*;\s*/y;

/** With the `;` after it, or else the one before it on its own line or the last. */
function withSeparator(text: string, { from, to }: Span): Span {
  SEPARATOR_AFTER.lastIndex = to;
  if (SEPARATOR_AFTER.test(text)) return { from, to: SEPARATOR_AFTER.lastIndex };
  const before = text.slice(0, from).trimEnd();
  const mayEndComment = /#|\/\//.test(before.slice(before.lastIndexOf('\n') + 1));
  const takesIt = before.endsWith(';') && !mayEndComment;
  return { from: takesIt ? before.slice(0, -1).trimEnd().length : from, to };
}

/** For a statement or a loop that others hide, of which `first` is the earliest. */
export function moveOrRemoval(
  text: string,
  hidden: Statement | Loop,
  first: Statement | Loop,
): Fix[] {
  const [remove] = removal(withSeparator(text, hidden), 'it');
  const own = text.slice(hidden.from, hidden.to);
  const moved = {
    statement: { statement: `${own} ;\n  `, loop: `[ ${own} ]\n` },
    // A loop cannot stand among statements.
    loop: { statement: undefined, loop: `${own};\n` },
  }[hidden.kind][first.kind];
  if (moved === undefined) return [remove];
  const edits = [{ from: first.from, to: first.from, insert: moved }, ...remove.edits];
  return [{ title: 'Move it up', edits }, remove];
}
