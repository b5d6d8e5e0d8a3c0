import type { Sample } from '@/lib/api/types';
import type { Measured, StatementRates } from '@/lib/deploy/telemetry/types';

export const HISTORY_MS = 10 * 60_000;
/** Samples come each second. A longer silence than this is drawn as a gap. */
export const SILENCE_MS = 4000;
/** A large network keeps less history, so that memory stays bounded. */
const MAX_KEPT_RATES = 1_000_000;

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
  entriesOf: (sample: S) => number,
): S[] {
  const byTime = new Map([...held, ...arrived].map((sample) => [sample.at, sample]));
  const all = [...byTime.values()].sort((a, b) => a.at - b.at);
  const newest = all.at(-1);
  if (!newest) return all;
  const room = Math.ceil(MAX_KEPT_RATES / (1 + entriesOf(newest)));
  return all.filter(({ at }) => at >= newest.at - keptMs).slice(-room);
}

export function mergeSamples(held: Sample[], arrived: Sample[]): Sample[] {
  const entriesOf = ({ links, statements, classes, queues, functions }: Sample): number =>
    [links, statements, classes, queues, functions].flat().length;
  return mergeTimed(held, arrived, HISTORY_MS, entriesOf);
}

export type StatementSample = Pick<Sample, 'statements'> & Partial<Pick<Sample, 'partial'>>;

/** A sample of a large policy leaves out the statements that are idle. */
export function statementRate(
  { statements, partial }: StatementSample,
  name: string,
  field: Exclude<keyof StatementRates, 'name'>,
): Measured {
  const found = statements.find((each) => each.name === name);
  if (found) return found[field];
  return partial?.includes('statements') ? null : 0;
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
