import type { Counters } from './target';

/** Bit/s between two readings. A rate that is not known is null. */
export interface Rates {
  statements: { name: string; sentBps: number | null; deliveredBps: number | null }[];
  links: { abBps: number | null; baBps: number | null }[];
}

/** A missing reading, a count that fell, or a clock that did not advance is a gap, not a spike. */
export function ratesBetween(
  before: Counters | undefined,
  after: Counters | undefined,
  shape: { statements: string[]; linkCount: number },
): Rates {
  const seconds = before && after ? (after.at - before.at) / 1000 : 0;
  const rate = (read: (counters: Counters) => number | undefined): number | null => {
    const [from, to] = [before && read(before), after && read(after)];
    if (from === undefined || to === undefined || to < from || seconds <= 0) return null;
    return Math.round(((to - from) * 8) / seconds);
  };
  return {
    statements: shape.statements.map((name, index) => ({
      name,
      sentBps: rate(({ statements }) => statements[index]?.sentBytes),
      deliveredBps: rate(({ statements }) => statements[index]?.deliveredBytes),
    })),
    links: Array.from({ length: shape.linkCount }, (_, index) => ({
      abBps: rate(({ links }) => links[index]?.abBytes),
      baBps: rate(({ links }) => links[index]?.baBytes),
    })),
  };
}
