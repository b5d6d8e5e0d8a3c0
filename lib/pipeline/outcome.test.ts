import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { randomInstance, ROUND } from '@/lib/compiler/provision/testing/exhaustive';
import { outcomeOf } from './outcome';
import { compileText } from './testing/run';

const FIGURE_OF = {
  shortest: 'totalReservedBps',
  'min-max-ratio': 'peakRatio',
  'min-max-reserved': 'peakReservedBps',
};

test("each objective's figure is the solver's value, and no other objective beats it", async () => {
  let differing = 0;
  for (const seed of seeds(40)) {
    const { topology, text } = randomInstance(new Random(seed), ROUND);
    const reports = [];
    for (const objective of Object.keys(FIGURE_OF))
      reports.push((await compileText(text, topology, { objective, gap: 0, check: false })).report);
    if (reports[0].status !== 'optimal') continue;
    const all = reports.map((report) => outcomeOf(report, topology).figures);
    reports.forEach(({ objective, guaranteed }, index) => {
      const values = all.map((figures) => figures[FIGURE_OF[objective.name]]);
      expect(values[index] / objective.value, `seed ${seed}`).toBeCloseTo(1, 9);
      expect(values[index] / Math.min(...values), `seed ${seed}`).toBeCloseTo(1, 5);
      const crossed = guaranteed.flatMap(({ links }) => links);
      expect(all[index]).toMatchObject({ hops: crossed.length, linksUsed: new Set(crossed).size });
      if (Math.max(...values) > values[index]) differing++;
    });
  }
  expect(differing).toBeGreaterThan(0);
});
