import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText } from '@/lib/pipeline/testing/run';
import { OBJECTIVES } from '../options';
import {
  AWKWARD,
  bestByExhaustion,
  EXTREME,
  loadsOfReport,
  randomInstance,
  ROUND,
} from './testing/exhaustive';

test.each([
  ['round rates', ROUND, 80],
  ['rates a bit apart', AWKWARD, 50],
  ['rates from 1 kbit/s to 400 Gbit/s', EXTREME, 50],
])(
  'with %s, every objective and verdict agrees with exhaustive search',
  async (_, sizes, count) => {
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
        expect([report.status, report.objective.bound], where).toEqual(['optimal', best.value]);
        // The rest is balanced where a host's link fixes the value, and then ties go to shorter paths.
        expect(measured[objective], where).toEqual(best);
        seen.detoured += Number(best.length > optimum.shortest.value);
      }
    }
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(count / 5);
  },
  900_000,
);

test('local search alone gives sound bounds and plans, whatever it leaves unproven', async () => {
  for (const seed of seeds(75)) {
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
