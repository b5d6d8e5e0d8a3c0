import type { Sample } from '@/lib/api/types';

export const HISTORY_MS = 10 * 60_000;
/** Samples come each second. A longer silence than this is drawn as a gap. */
export const SILENCE_MS = 4000;
/** A large network keeps less history, so that memory stays bounded. */
const MAX_KEPT_RATES = 1_000_000;

/** In order of time, each instant once, and no more than is worth keeping. */
export function mergeSamples(held: Sample[], arrived: Sample[]): Sample[] {
  const byTime = new Map([...held, ...arrived].map((sample) => [sample.at, sample]));
  const all = [...byTime.values()].sort((a, b) => a.at - b.at);
  const newest = all.at(-1);
  if (!newest) return all;
  const { links, statements, functions } = newest;
  const room = Math.ceil(
    MAX_KEPT_RATES / (1 + links.length + statements.length + functions.length),
  );
  return all.filter(({ at }) => at >= newest.at - HISTORY_MS).slice(-room);
}

export type Reader = (sample: Sample) => number | null | undefined;

/** Times in seconds, then a column for each reader, with a null wherever samples are missing. */
export function toColumns(
  samples: Sample[],
  readers: Reader[],
): [number[], ...(number | null)[][]] {
  const rows = samples.flatMap((sample, index) => {
    const silent = index > 0 && sample.at - samples[index - 1].at > SILENCE_MS;
    const row = { at: sample.at, sample };
    return silent ? [{ at: sample.at - SILENCE_MS / 2, sample: undefined }, row] : [row];
  });
  return [
    rows.map(({ at }) => at / 1000),
    ...readers.map((read) => rows.map(({ sample }) => (sample && read(sample)) ?? null)),
  ];
}
