import { expect, test, vi } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import {
  lanesOf,
  leastHarmByExhaustion,
  randomInstance,
  ROUND,
} from '@/lib/compiler/provision/testing/exhaustive';
import { routersOf, routesOf } from '@/lib/compiler/routes';
import { whatIf } from '.';
import { compileText, sketch } from '../testing/run';
import { randomScenario } from '../testing/scenario';

const OPTIONS = { objective: 'shortest', timeLimitSeconds: 600 };
const NO_HARM = {
  cutOff: { count: 0, statements: [] },
  unguaranteed: { count: 0 },
  moved: { guaranteed: 0, bestEffort: 0 },
};

test('each link costs the guarantees that exhaustive search says it must', async () => {
  const seen = { cutOff: 0, lost: 0 };
  for (const seed of seeds(100)) {
    const { topology, classes, text } = randomInstance(new Random(seed), ROUND);
    const { plan, report } = await compileText(text, topology, { check: false });
    if (!plan) continue;
    const { failures, unexamined } = await whatIf(plan, topology, OPTIONS);
    expect(unexamined).toEqual([]);
    const pinned = classes.map((one, at) => ({
      ...one,
      lanes: lanesOf(topology, report.guaranteed[at]),
    }));
    for (const link of topology.links.keys()) {
      const least = leastHarmByExhaustion({ topology, classes: pinned }, [link]);
      const hit = report.guaranteed.filter(({ links }) => links.includes(link)).length;
      const { cutOff, unguaranteed, moved } = failures.find((one) => one.link === link) ?? NO_HARM;
      expect(
        [cutOff.statements.map(({ statement }) => statement), unguaranteed.count, moved.guaranteed],
        `seed ${seed}, link ${link}`,
      ).toEqual([
        least.cutOff.map((index) => `x${index}`),
        least.lost,
        hit - least.cutOff.length + least.moved,
      ]);
      seen.cutOff += least.cutOff.length;
      seen.lost += least.lost;
    }
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(0);
}, 900_000);

function bestEffortRoutes(plan, topology) {
  const routers = routersOf(plan, topology);
  return new Map(
    plan.statements
      .filter(({ paths }) => paths.length === 0)
      .flatMap((statement) =>
        [...routesOf(statement, routers)].map(({ src, dst, steps }) => [
          `${statement.name} ${src} ${dst}`,
          steps.join(),
        ]),
      ),
  );
}

test('the report on random policies is what compiling around each link gives', async () => {
  const seen = { cutOff: 0, moved: 0 };
  for (const seed of seeds(20)) {
    const { topology, text } = randomScenario(new Random(seed));
    const { plan } = await compileText(text, topology, { check: false });
    if (!plan) continue;
    const { failures } = await whatIf(JSON.parse(JSON.stringify(plan)), topology, OPTIONS);
    const before = bestEffortRoutes(plan, topology);
    for (const link of topology.links.keys()) {
      const options = { keep: { topology, plan }, down: [link], check: false };
      const { report, plan: around } = await compileText(text, topology, options);
      const after = [...bestEffortRoutes(around, topology)];
      const { cutOff, moved } = failures.find((one) => one.link === link) ?? NO_HARM;
      expect({ cutOff: cutOff.statements, moved }, `seed ${seed}, link ${link}\n${text}`).toEqual({
        cutOff: report.failure.cutOff.map((one) => ({ ...one, pairs: one.pairs.slice(0, 5) })),
        moved: {
          guaranteed: report.moved.length,
          bestEffort: after.filter(([key, steps]) => before.get(key) !== steps).length,
        },
      });
      seen.cutOff += cutOff.count;
      seen.moved += moved.bestEffort;
    }
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(20);
}, 900_000);

test('a class that has to make way for one that is hit counts as moved', async () => {
  const topology = sketch('s1-s2@100 s1-s3-s2@100 s1-s4-s5-s2@50 h1-s1 h2-s2');
  const { plan } = await compileText(
    '[ x : ip.src = 10.0.0.1 and udp.dst = 1 -> .* ; y : ip.src = 10.0.0.1 and udp.dst = 2 -> .* ],' +
      'min(x, 90Mbps) and min(y, 40Mbps)',
    topology,
  );
  const { failures } = await whatIf(plan, topology, OPTIONS);
  expect(failures[0]).toMatchObject({ link: 0, ...NO_HARM, moved: { guaranteed: 2 } });
});

test('links that the time limit leaves out are named, and unused ones are not', async () => {
  const topology = sketch('h1-s1-s2-h2 s1-s3-s2');
  const { plan } = await compileText('[ all : true -> .* ]', topology);
  let seconds = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * seconds++);
  const report = await whatIf(plan, topology, { ...OPTIONS, timeLimitSeconds: 2.5 });
  clock.mockRestore();
  expect(report).toMatchObject({
    failures: [
      { link: 0, a: 'h1', b: 's1', isolatesHost: true, cutOff: { count: 2 } },
      { link: 1, isolatesHost: false, cutOff: { count: 0 }, moved: { bestEffort: 2 } },
    ],
    unexamined: [2],
  });
});
