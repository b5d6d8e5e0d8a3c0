import { bounded, FIGURES, LISTS, type List, type ListedRates } from './lists';
import type { Measured } from './types';

export interface Span extends ListedRates {
  /** How long a time the rates are the mean of. */
  seconds: number;
}

interface Column<T> {
  entries: T[];
  seconds: number;
  /** What an entry that is missing stands for. */
  missing: 0 | null;
}

function meanOf<Field extends string, T extends Record<Field, Measured>>(
  columns: Column<T>[],
  fields: readonly Field[],
  keyOf: (entry: T, index: number) => string | number,
): T[] {
  const seconds = columns.reduce((sum, column) => sum + column.seconds, 0);
  const tables = columns.map(
    ({ entries }) => new Map(entries.map((entry, index) => [keyOf(entry, index), entry])),
  );
  const newest = new Map(tables.flatMap((table) => [...table]));
  return Array.from(newest, ([key, entry]) => {
    const found = tables.map((table) => table.get(key));
    const mean = (field: Field): Measured => {
      let sum = 0;
      for (const [index, column] of columns.entries()) {
        const value = found[index] ? found[index][field] : column.missing;
        if (value === null) return null;
        sum += value * column.seconds;
      }
      return Math.round(sum / seconds);
    };
    return { ...entry, ...Object.fromEntries(fields.map((field) => [field, mean(field)])) };
  });
}

/** The mean over time of spans of one topology, oldest first. A gap in any of them is a gap in it. */
export function mergeSpans(spans: readonly Span[]): Span {
  const columns = <L extends List>(list: L): Column<Span[L][number]>[] =>
    spans.map((span) => ({
      entries: span[list],
      seconds: span.seconds,
      missing: span.partial.includes(list) ? null : 0,
    }));
  const rates = {
    statements: meanOf(columns('statements'), FIGURES.statements, ({ name }) => name),
    classes: meanOf(columns('classes'), FIGURES.classes, ({ statement, src, dst }) =>
      JSON.stringify([statement, src, dst]),
    ),
    queues: meanOf(columns('queues'), FIGURES.queues, ({ link, from, statement }) =>
      JSON.stringify([link, from, statement]),
    ),
    links: meanOf(
      spans.map(({ links, seconds }) => ({ entries: links, seconds, missing: null })),
      FIGURES.links,
      (_, index) => index,
    ),
  };
  const partial = LISTS.filter((list) => spans.some((span) => span.partial.includes(list)));
  const seconds = spans.reduce((sum, span) => sum + span.seconds, 0);
  return { seconds: Math.round(1000 * seconds) / 1000, ...bounded(rates, partial) };
}
