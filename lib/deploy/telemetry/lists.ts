import type { Measured, Rates } from './types';

/** The most entries in each list of a sample, but for its links. */
export const MAX_LISTED = 1000;

export const LISTS = ['statements', 'classes', 'queues'] as const;
export type List = (typeof LISTS)[number];
export type Entry<L extends keyof Rates> = Rates[L][number];

/** The fields that are measured. The others name an entry, or give its settings. */
export const FIGURES = {
  statements: ['sentBps', 'deliveredBps', 'policyDropBps', 'queueDropBps'],
  classes: ['offeredBps', 'sentBps', 'dropBps', 'backlogBytes'],
  queues: ['sentBps', 'dropBps', 'backlogBytes'],
  links: ['abBps', 'baBps', 'abDropBps', 'baDropBps'],
} as const satisfies { [L in keyof Rates]: (keyof Entry<L>)[] };

export interface ListedRates extends Rates {
  /** What is missing from these lists is not known. What is missing from the others is idle. */
  partial: List[];
}

/** The busiest first, and then those of which nothing is known. */
function busiest<Field extends string, T extends Record<Field, Measured>>(
  entries: T[],
  fields: readonly Field[],
): { kept: T[]; isPartial: boolean } {
  const active = entries.filter((entry) => fields.some((field) => entry[field] !== 0));
  if (active.length <= MAX_LISTED) return { kept: active, isPartial: false };
  const weighed = active.map((entry) => ({
    entry,
    weight: fields.reduce((sum, field) => sum + (entry[field] ?? 0), 0),
  }));
  weighed.sort((one, other) => other.weight - one.weight);
  return { kept: weighed.slice(0, MAX_LISTED).map(({ entry }) => entry), isPartial: true };
}

/** Leaves out what is idle, though not the statements of a policy that has few. */
export function bounded(rates: Rates, alreadyPartial: readonly List[] = []): ListedRates {
  const lists = {
    statements:
      rates.statements.length <= MAX_LISTED
        ? { kept: rates.statements, isPartial: false }
        : busiest(rates.statements, FIGURES.statements),
    classes: busiest(rates.classes, FIGURES.classes),
    queues: busiest(rates.queues, FIGURES.queues),
  };
  return {
    statements: lists.statements.kept,
    classes: lists.classes.kept,
    queues: lists.queues.kept,
    links: rates.links,
    partial: LISTS.filter((list) => lists[list].isPartial || alreadyPartial.includes(list)),
  };
}
