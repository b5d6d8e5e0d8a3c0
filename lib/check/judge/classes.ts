import type { Cap } from '@/lib/compiler/plan';
import type { Intent } from '../intent';
import type { FrameSet } from '../symbolic/frame-sets';
import type { Frames } from '../symbolic/frames';

/** The packets of a class, under three readings of the payload. */
export interface Readings {
  /** By the payload that each has. */
  actual: FrameSet;
  /** As if none held any text. */
  plain: FrameSet;
  /** By any payload that each might have had. */
  possible: FrameSet;
}

/** One statement's packets from one host to another. Pairs that are alike share one. */
export interface TrafficClass extends Readings {
  statement: number;
  src: number;
  constraint: number;
  /** By its path, or by a cap of 0. */
  drops: boolean;
  minBps: number;
  cap: Cap | undefined;
}

function readingsOf({ sets }: Frames, { packets }: Intent): Readings[] {
  const [actual, plain, possible] = [
    // Tests of the payload come last in a diagram, so a test of other texts can take their place.
    sets.restore(packets, (absent, present, text) =>
      sets.choose(sets.containing(text), present, absent),
    ),
    sets.restore(packets, (absent) => absent),
    sets.restore(packets, (absent, present) => sets.union(absent, present)),
  ];
  return actual.map((set, at) => ({ actual: set, plain: plain[at], possible: possible[at] }));
}

/** For each receiver its classes, in the order of their senders and then of their statements. */
export function classesByReceiver(
  frames: Frames,
  intent: Intent,
  hostCount: number,
): TrafficClass[][] {
  const readings = readingsOf(frames, intent);
  const byReceiver = Array.from({ length: hostCount }, (): TrafficClass[] => []);
  const keyOf = (src: number, dst = hostCount): number => src * (hostCount + 1) + dst;
  intent.statements.forEach(({ drops, blocks, caps, paths }, statement) => {
    const capOf = new Map(caps.map((cap) => [keyOf(cap.src, cap.dst), cap]));
    const minOf = new Map(paths.map(({ src, dst, minBps }) => [keyOf(src, dst), minBps]));
    for (const { src, firstDst, lastDst, packets, constraint } of blocks) {
      const { actual, plain, possible } = readings[packets];
      let last: TrafficClass | undefined;
      for (let dst = firstDst; dst <= lastDst; dst++) {
        const cap = capOf.get(keyOf(src, dst)) ?? capOf.get(keyOf(src));
        const minBps = minOf.get(keyOf(src, dst)) ?? 0;
        if (!last || last.cap !== cap || last.minBps !== minBps) {
          const rates = { drops: drops || cap?.maxBps === 0, minBps, cap };
          last = { actual, plain, possible, statement, src, constraint, ...rates };
        }
        byReceiver[dst].push(last);
      }
    }
  });
  for (const classes of byReceiver) classes.sort((a, b) => a.src - b.src);
  return byReceiver;
}

/** The class of a statement, among those of one pair. */
export function classOf(
  classes: readonly TrafficClass[],
  statement: number,
): TrafficClass | undefined {
  for (let [low, high] = [0, classes.length]; low < high;) {
    const middle = (low + high) >> 1;
    if (classes[middle].statement === statement) return classes[middle];
    if (classes[middle].statement < statement) low = middle + 1;
    else high = middle;
  }
  return undefined;
}
