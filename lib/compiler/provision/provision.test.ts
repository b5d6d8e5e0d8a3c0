import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText } from '@/lib/pipeline/testing/run';
import { OBJECTIVES } from '../options';
import { bestByExhaustion, loadsOfReport, randomInstance } from './testing/exhaustive';

const ROUND = { capacities: [60e6, 100e6, 100e6, 150e6], rates: [10e6, 20e6, 30e6, 45e6, 60e6] };
const AWKWARD = {
  capacities: [50e6, 100e6, 99_999_999],
  rates: [16_666_666, 16_666_667, 33_333_333, 33_333_334, 50_000_001],
};
const EXTREME = {
  capacities: [400e9, 400e9, 200e9, 200e9 + 1e3],
  rates: [1e3, 2e3, 100e9, 200e9, 200e9 - 1e3, 400e9 - 1e3],
};

test.each([
  ['round rates', ROUND, 120, 0],
  ['rates a bit apart', AWKWARD, 40, 1e-8],
  ['rates from 1 kbit/s to 400 Gbit/s', EXTREME, 40, 1e-7],
])(
  'with %s, every objective and verdict agrees with exhaustive search',
  async (_, sizes, count, tolerance) => {
    const seen = { planned: 0, infeasible: 0, detoured: 0 };
    for (const seed of seeds(count)) {
      const instance = randomInstance(new Random(seed), sizes);
      const optimum = bestByExhaustion(instance);
      for (const objective of OBJECTIVES) {
        const where = `seed ${seed}, ${objective}\n${instance.text}`;
        const { report } = await compileText(instance.text, instance.topology, { objective });
        expect(report.status === 'infeasible', where).toBe(optimum === undefined);
        if (!optimum) {
          seen.infeasible++;
          expect(report.bottleneck.links.length, where).toBeGreaterThan(0);
          expect(report.bottleneck.shortfallBps, where).toBeGreaterThan(0);
          const scaled = instance.classes.map((one) => ({
            ...one,
            bps: Math.floor(one.bps * report.bottleneck.fittingFraction),
          }));
          expect(bestByExhaustion({ ...instance, classes: scaled }), where).toBeDefined();
          continue;
        }
        seen.planned++;
        const measured = loadsOfReport(instance, report);
        const best = optimum[objective];
        expect(measured.overbooked, where).toEqual([]);
        expect(report.objective.value, where).toBe(measured[objective].value);
        expect(report.objective.bound, where).toBeLessThanOrEqual(best.value);
        expect(report.objective.value, where).toBeLessThanOrEqual(best.value * (1 + tolerance));
        if (report.status === 'optimal') expect(report.objective.value, where).toBe(best.value);
        if (tolerance > 0) continue;
        expect(report.status, where).toBe('optimal');
        // The rest is balanced where a host's link fixes the value, and then ties go to shorter paths.
        expect(measured[objective], where).toEqual(best);
        seen.detoured += Number(best.length > optimum.shortest.value);
      }
    }
    expect(Math.min(seen.planned, seen.infeasible), JSON.stringify(seen)).toBeGreaterThan(
      count / 4,
    );
    if (tolerance === 0) expect(seen.detoured).toBeGreaterThan(20);
  },
  900_000,
);

test('local search alone gives sound bounds and plans, whatever it leaves unproven', async () => {
  for (const seed of seeds(150)) {
    const instance = randomInstance(new Random(seed), [ROUND, AWKWARD, EXTREME][seed % 3]);
    const optimum = bestByExhaustion(instance);
    for (const objective of OBJECTIVES) {
      const { report } = await compileText(instance.text, instance.topology, {
        objective,
        localOnly: true,
      });
      if (report.status === 'infeasible') expect(optimum, `seed ${seed}`).toBeUndefined();
      if (report.objective.value === null) continue;
      expect(loadsOfReport(instance, report).overbooked, `seed ${seed}`).toEqual([]);
      expect(report.objective.bound, `seed ${seed}, ${objective}`).toBeLessThanOrEqual(
        optimum[objective].value,
      );
    }
  }
}, 900_000);
