import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { Reporter } from '@/lib/policy/reporter';
import { analyze } from '../analyze';
import { problemOf } from '../assemble';
import { ratesUnder } from '../compile';
import { admitMost } from './admit';
import { salvageBySolver } from './salvage-model';
import { leastHarmByExhaustion, randomInstance } from './testing/exhaustive';

const CROWDED = { capacities: [60e6, 100e6], rates: [20e6, 30e6, 45e6, 60e6] };

/** Some classes have their shortest routes to keep, whether or not those fit together. */
function crowdedProblem(seed) {
  const random = new Random(seed);
  const { topology, classes, text } = randomInstance(random, CROWDED);
  const analysis = analyze(new Reporter(text), topology);
  const problem = problemOf(
    ratesUnder(analysis, analysis.allocation),
    analysis.routers,
    'shortest',
  );
  const kept = problem.demands.map(({ router, src, dst }) =>
    random.chance(0.6) ? { route: router.bestEffortRoute(src, dst), grew: false } : undefined,
  );
  const lanesOf = (route) => route?.map((arc) => problem.network.resource[arc]);
  const pinned = classes.map((one, at) => ({ ...one, lanes: lanesOf(kept[at]?.route) }));
  const harmOf = (routes) => {
    const loads = topology.links.flatMap(() => [0, 0]);
    problem.demands.forEach(({ router, src, dst, bps }, at) => {
      if (routes[at]) expect(router.allows(src, dst, routes[at])).toBe(true);
      for (const lane of lanesOf(routes[at]) ?? []) loads[lane] += bps;
    });
    expect(loads.filter((load, lane) => load > topology.links[lane >> 1].capacityBps)).toEqual([]);
    return {
      cutOff: [],
      lost: routes.filter((route) => !route).length,
      robbed: kept.filter((one, at) => one && !routes[at]).length,
      moved: kept.filter((one, at) => one && routes[at] && routes[at] !== one.route).length,
    };
  };
  return { problem, kept, harmOf, least: leastHarmByExhaustion({ topology, classes: pinned }, []) };
}

test('the MIP alone does as little harm as exhaustive search', async () => {
  let lost = 0;
  for (const seed of seeds(40)) {
    const { problem, kept, harmOf, least } = crowdedProblem(seed);
    const none = kept.map(() => undefined);
    const { routes, proven } = await salvageBySolver(problem, kept, none, Infinity);
    expect([harmOf(routes), proven], `seed ${seed}`).toEqual([least, true]);
    lost += least.lost;
  }
  expect(lost).toBeGreaterThan(10);
}, 900_000);

test('local search alone overbooks nothing, and seldom loses a guarantee that could be kept', () => {
  const lost = { found: 0, least: 0 };
  for (const seed of seeds(150)) {
    const { problem, kept, harmOf, least } = crowdedProblem(seed);
    lost.found += harmOf(admitMost(problem, kept, Infinity)).lost;
    lost.least += least.lost;
  }
  expect(lost.least).toBeGreaterThan(40);
  expect(lost.found).toBeLessThanOrEqual(lost.least * 1.05);
}, 900_000);
