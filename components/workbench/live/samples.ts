import { entriesOf, type Sample } from '@/lib/api/telemetry';
import type { Measured, StatementRates } from '@/lib/deploy/telemetry/types';

export const HISTORY_MS = 10 * 60_000;
/** Samples come each second. A longer silence than this is drawn as a gap. */
export const SILENCE_MS = 4000;
/** A large network keeps less history, so that memory stays bounded. */
const MAX_KEPT_ENTRIES = 500_000;

/** Figures over the `seconds` that end at `at`, or over one. */
export interface Timed {
  at: number;
  seconds?: number;
}

/** In order of time, each instant once, and no more than is worth keeping. */
export function mergeTimed<S extends Timed>(
  held: S[],
  arrived: S[],
  keptMs: number,
  sizeOf: (sample: S) => number,
): S[] {
  const byTime = new Map([...held, ...arrived].map((sample) => [sample.at, sample]));
  const all = [...byTime.values()].sort((a, b) => a.at - b.at);
  const newest = all.at(-1);
  if (!newest) return all;
  let first = all.length - 1;
  let room = MAX_KEPT_ENTRIES - sizeOf(newest);
  while (first > 0 && all[first - 1].at >= newest.at - keptMs) {
    room -= sizeOf(all[first - 1]);
    if (room < 0) break;
    first--;
  }
  return all.slice(first);
}

export function mergeSamples<S extends Timed & Partial<Sample>>(held: S[], arrived: S[]): S[] {
  return mergeTimed(held, arrived, HISTORY_MS, entriesOf);
}

/** Those that end in the last `seconds`, counted from the newest. */
export function lastSeconds<S extends Timed>(samples: S[], seconds: number): S[] {
  const start = (samples.at(-1)?.at ?? 0) - 1000 * seconds;
  return samples.filter(({ at }) => at >= start);
}

/** A list this short is searched faster than it is indexed. */
const MAX_SEARCHED = 32;
const indexes = new WeakMap<object, Map<string, unknown>>();

export function findNamed<T extends { name: string }>(list: T[], name: string): T | undefined {
  if (list.length <= MAX_SEARCHED) return list.find((each) => each.name === name);
  let index = indexes.get(list);
  if (!index) indexes.set(list, (index = new Map(list.map((each) => [each.name, each]))));
  return index.get(name) as T | undefined;
}

export type StatementSample = Timed & Pick<Sample, 'statements' | 'partial' | 'limits'>;

/** A sample of a large policy leaves out the statements that are idle. */
export function statementRate(
  { statements, partial }: StatementSample,
  name: string,
  field: Exclude<keyof StatementRates, 'name'>,
): Measured {
  const found = findNamed(statements, name);
  if (found) return found[field];
  return partial.includes('statements') ? null : 0;
}

export type Reader<S = Sample> = (sample: S) => number | null | undefined;

/** Times in seconds, then a column for each reader, with a null wherever samples are missing. */
export function toColumns<S extends Timed>(
  samples: S[],
  readers: Reader<S>[],
): [number[], ...(number | null)[][]] {
  const rows = samples.flatMap((sample, index) => {
    const start = sample.at - 1000 * (sample.seconds ?? 1);
    const silent = index > 0 && start - samples[index - 1].at > SILENCE_MS;
    const row = { at: sample.at, sample };
    return silent ? [{ at: start, sample: undefined }, row] : [row];
  });
  return [
    rows.map(({ at }) => at / 1000),
    ...readers.map((read) => rows.map(({ sample }) => (sample && read(sample)) ?? null)),
  ];
}
