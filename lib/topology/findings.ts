import type { Diagnostic, Position, Severity } from '@/lib/common/diagnostic';

const MAX_ERRORS = 20;
const MAX_EXAMPLES = 5;
const MAX_QUOTED_LENGTH = 60;

/** A fault that ends the import. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly at?: Position,
  ) {
    super(message);
  }
}

/** A user's text, made short and safe to print inside a message. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
  return JSON.stringify(short);
}

export function quoteLink({ a, b }: { a: string; b: string }): string {
  return `${quote(a)} – ${quote(b)}`;
}

export function quoteFunction(node: { name: string }, name: string): string {
  return `function ${quote(name)} of ${quote(node.name)}`;
}

interface Group {
  severity: Severity;
  at?: Position;
  count: number;
  examples: Set<string>;
}

/** Gathers what an import has to say. Cases of one assumption make one diagnostic. */
export class Findings {
  private readonly errors: Diagnostic[] = [];
  private readonly groups = new Map<string, Group>();
  private errorCount = 0;
  private isQuiet = false;

  get failed(): boolean {
    return this.errorCount > 0;
  }

  error(message: string, at?: Position): void {
    if (++this.errorCount <= MAX_ERRORS) this.errors.push({ severity: 'error', message, ...at });
  }

  warn(message: string, example?: string, at?: Position): void {
    this.add('warning', message, example, at);
  }

  assume(message: string, example?: string, at?: Position): void {
    if (!this.isQuiet) this.add('notice', message, example, at);
  }

  /** Runs a step whose errors and warnings count, but whose assumptions go without saying. */
  withoutNotices(step: () => void): void {
    this.isQuiet = true;
    step();
    this.isQuiet = false;
  }

  diagnostics(): Diagnostic[] {
    const grouped = [...this.groups].map(([summary, { severity, at, count, examples }]) => {
      const rest = count > examples.size ? ` (${count} in all)` : '';
      const cases = examples.size > 0 ? `\n${[...examples].join(', ')}${rest}` : '';
      return { severity, message: summary + cases, ...at };
    });
    const warnings = grouped.filter(({ severity }) => severity === 'warning');
    if (!this.failed) return [...warnings, ...grouped.filter((d) => d.severity === 'notice')];

    // Assumptions about a file that was refused would only bury its errors.
    const hidden = this.errorCount - this.errors.length;
    const more: Diagnostic = { severity: 'error', message: `and ${hidden} more like these` };
    return [...this.errors, ...(hidden > 0 ? [more] : []), ...warnings];
  }

  private add(severity: Severity, message: string, example?: string, at?: Position): void {
    const group = this.groups.get(message) ?? { severity, at, count: 0, examples: new Set() };
    this.groups.set(message, group);
    group.count++;
    if (example !== undefined && group.examples.size < MAX_EXAMPLES) group.examples.add(example);
  }
}
