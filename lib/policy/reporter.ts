import { distance } from 'fastest-levenshtein';
import type { Diagnostic, Position, Severity } from '@/lib/common/diagnostic';
import { LimitExceeded } from '@/lib/common/limit';
import { attachFixes, type Fix } from './fixes';
import { MAX_DIAGNOSTICS } from './limits';
import type { Span } from './syntax';

/** Gathers the diagnostics of one policy, and turns offsets into lines and columns. */
export class Reporter {
  /** How many diagnostics were reported, shown or not. */
  attempts = 0;
  private readonly found: Diagnostic[] = [];
  private readonly counts: Record<Severity, number> = { error: 0, warning: 0, notice: 0 };
  private lineStarts?: number[];

  constructor(readonly text: string) {}

  get failed(): boolean {
    return this.counts.error > 0;
  }

  /** More of this severity would not be shown, so the work of finding them can be spared. */
  isFull(severity: Severity): boolean {
    return this.counts[severity] > MAX_DIAGNOSTICS;
  }

  /** In the order of the text. */
  get diagnostics(): Diagnostic[] {
    const line = (diagnostic: Diagnostic): number => diagnostic.line ?? Number.MAX_SAFE_INTEGER;
    return this.found.toSorted((a, b) => line(a) - line(b) || (a.column ?? 0) - (b.column ?? 0));
  }

  error(span: Span, message: string, fixes?: Fix[]): void {
    this.report('error', span, message, fixes);
  }

  warning(span: Span, message: string, fixes?: Fix[]): void {
    this.report('warning', span, message, fixes);
  }

  notice(span: Span, message: string, fixes?: Fix[]): void {
    this.report('notice', span, message, fixes);
  }

  /** Runs `work`; if that passes a limit, reports it at `span` and gives undefined. */
  withinLimits<T>(span: Span, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      this.error(span, error.message);
      return undefined;
    }
  }

  /** The text of a span on one line, cut short to fit a message. */
  excerpt(span: Span): string {
    const text = this.text
      .slice(span.from, Math.min(span.to, span.from + 400))
      .replace(/\s+/g, ' ');
    return text.length > 60 ? `${text.slice(0, 59).toWellFormed()}…` : text;
  }

  position(offset: number): Position {
    const starts = (this.lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: Math.max(1, offset - starts[low] + 1) };
  }

  private report(severity: Severity, span: Span, message: string, fixes?: Fix[]): void {
    this.attempts++;
    if (this.isFull(severity)) return;
    if (++this.counts[severity] > MAX_DIAGNOSTICS) {
      this.found.push({
        severity,
        message: `only the first ${MAX_DIAGNOSTICS} ${severity}s are shown`,
      });
      return;
    }
    const end = this.position(span.to);
    const diagnostic = {
      severity,
      message,
      ...this.position(span.from),
      endLine: end.line,
      endColumn: end.column,
    };
    this.found.push(diagnostic);
    if (fixes?.length) attachFixes(diagnostic, fixes);
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [text.startsWith('\ufeff') ? 1 : 0];
  for (const breaks = /\r\n?|\n/g; breaks.test(text);) starts.push(breaks.lastIndex);
  return starts;
}

/** Comparing two words takes the product of their lengths. */
const LONGEST_GUESSED = 200;

/** The candidate that `word` most likely misspells, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_GUESSED) return undefined;
  const typed = word.toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let best: string | undefined;
  let least = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const known = candidate.toLowerCase();
    let edits = distance(typed, known);
    // Two swapped letters are one slip of the fingers.
    if (edits === 2 && letters(typed) === letters(known)) edits = 0.5;
    // Of two that are as near, one that starts alike is the better guess.
    if (known[0] !== typed[0]) edits += 0.25;
    if (edits < least && edits < Math.max(word.length, candidate.length))
      [best, least] = [candidate, edits];
  }
  return best;
}

/** Ends a message with a suggestion where there is one, and otherwise with `fallback`. */
export function didYouMean(suggestion: string | undefined, fallback = ''): string {
  return suggestion === undefined ? fallback : `; did you mean ${suggestion}?`;
}
