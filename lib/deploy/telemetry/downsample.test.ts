import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { mergeSpans } from './downsample';

const NAMES = ['a', 'b', '__proto__'];

/** The truth is a table of values by second. A sample leaves out what is idle, or says that it is partial. */
function randomSecond(random) {
  const value = () =>
    random.chance(0.02) ? null : random.chance(0.4) ? 0 : random.between(1, 1e9);
  const isPartial = random.chance(0.02);
  const truth = NAMES.map(() => (isPartial && random.chance(0.5) ? undefined : value()));
  const link = value();
  const span = {
    seconds: random.between(700, 1500) / 1000,
    statements: [],
    classes: [],
    queues: NAMES.flatMap((statement, index) =>
      truth[index] === undefined || (truth[index] === 0 && !isPartial)
        ? []
        : { link: 0, from: 'a', statement, sentBps: truth[index], dropBps: 0, backlogBytes: 0 },
    ),
    links: [{ abBps: link, baBps: 5, abDropBps: 0, baDropBps: 0 }],
    partial: isPartial ? ['queues'] : [],
  };
  return { span, values: [...truth.map((each) => each ?? null), link] };
}

test.each(seeds(40))('merging, in one step or two, gives the mean or a gap (seed %i)', (seed) => {
  const random = new Random(seed);
  const groups = random.list(1, 4, () => random.list(1, 8, () => randomSecond(random)));
  const all = groups.flat();
  const seconds = all.reduce((sum, { span }) => sum + span.seconds, 0);
  const expected = [0, 1, 2, 3].map((column) =>
    all.some(({ values }) => values[column] === null)
      ? null
      : all.reduce((bits, { span, values }) => bits + span.seconds * values[column], 0) / seconds,
  );
  const merge = (some) => mergeSpans(some.map(({ span }) => span));
  for (const merged of [merge(all), mergeSpans(groups.map(merge))]) {
    const found = NAMES.map((name) => {
      const queue = merged.queues.find(({ statement }) => statement === name);
      return queue ? queue.sentBps : merged.partial.includes('queues') ? null : 0;
    });
    [...found, merged.links[0].abBps].forEach((value, column) => {
      // Of a partial list, an idle entry is left out like any other, and so becomes unknown.
      if (value === null && column < 3 && merged.partial.length > 0) return;
      if (expected[column] === null) expect(value).toBeNull();
      else expect(Math.abs((value ?? Infinity) - expected[column])).toBeLessThanOrEqual(1);
    });
    expect(merged.seconds).toBeCloseTo(seconds);
    expect(merged.links[0].baBps).toBe(5);
  }
});
