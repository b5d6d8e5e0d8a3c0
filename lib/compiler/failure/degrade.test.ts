import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { randomScenario } from '@/lib/pipeline/testing/scenario';
import { OBJECTIVES } from '../options';
import {
  lanesOf,
  leastHarmByExhaustion,
  loadsOfReport,
  randomInstance,
  ROUND,
} from '../provision/testing/exhaustive';
import { routersOf, routesOf } from '../routes';

const stored = (value) => JSON.parse(JSON.stringify(value));
const namesIn = (list) => list.map(({ statement }) => statement);

function around(text, topology, { plan }, down, options = {}) {
  const keep = { topology, plan: stored(plan) };
  return compileText(text, topology, { keep, down, check: true, ...options });
}

function lanesByClass({ topology, classes }, { guaranteed }) {
  return classes.map((_, index) => {
    const route = guaranteed.find(({ statement }) => statement === `x${index}`);
    return route && lanesOf(topology, route);
  });
}

test('through failures and repairs, no more harm is done than exhaustive search must do', async () => {
  const seen = { cutOff: 0, lost: 0, robbed: 0, moved: 0, restored: 0 };
  for (const seed of seeds(100)) {
    const random = new Random(seed);
    const instance = randomInstance(random, { ...ROUND, rates: [20e6, 30e6, 45e6, 60e6] });
    const { topology, classes, text } = instance;
    const objective = random.pick(OBJECTIVES);
    let before = await compileText(text, topology, { check: false });
    if (!before.plan) continue;
    const inner = [...topology.links.keys()].filter((link) => topology.links[link].a[0] === 's');
    const [first, second] = [random.pick(inner), random.between(0, topology.links.length - 1)];
    for (const down of [[first], [first, second], [second], []]) {
      const where = `seed ${seed}, down ${down}`;
      const after = await around(text, topology, before, down, { objective });
      const { failure, guaranteed, check } = after.report;
      expect(check.status, where).toBe('passed');
      const [old, now] = [before, after].map(({ report }) => lanesByClass(instance, report));
      const pinned = classes.map((one, index) => ({ ...one, lanes: old[index] }));
      const least = leastHarmByExhaustion({ topology, classes: pinned }, down);
      const whole = [...old.keys()].filter((at) =>
        old[at]?.every((one) => !down.includes(one >> 1)),
      );
      expect(
        {
          cutOff: namesIn(failure.cutOff).map((name) => Number(name.slice(1))),
          lost: failure.unguaranteed.length,
          robbed: whole.filter((at) => !now[at]).length,
          moved: whole.filter((at) => now[at] && now[at].join() !== old[at].join()).length,
        },
        where,
      ).toEqual(least);
      expect(failure.proven, where).toBe(true);
      const met = { topology, classes: classes.filter((_, index) => now[index]) };
      expect(met.classes.length + least.lost + least.cutOff.length, where).toBe(classes.length);
      expect(loadsOfReport(met, { guaranteed }).overbooked, where).toEqual([]);
      expect(
        guaranteed.flatMap(({ links }) => links).filter((link) => down.includes(link)),
      ).toEqual([]);
      for (const kind of ['lost', 'robbed', 'moved']) seen[kind] += least[kind];
      seen.cutOff += least.cutOff.length;
      seen.restored += now.filter((lanes, at) => lanes && !old[at]).length;
      before = after;
    }
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(0);
}, 900_000);

function routesByClass(plan, topology) {
  const routers = routersOf(stored(plan), topology);
  return new Map(
    plan.statements.flatMap((statement) =>
      [...routesOf(statement, routers)].map((route) => [
        `${statement.name} ${route.src} ${route.dst}`,
        route,
      ]),
    ),
  );
}

test('random policies around random failures pass the checker, and only hit classes move', async () => {
  const seen = { cutOff: 0, moved: 0 };
  for (const seed of seeds(40)) {
    const random = new Random(seed);
    const { topology, text } = randomScenario(random);
    const before = await compileText(text, topology, { check: false });
    if (!before.plan) continue;
    const down = random.shuffled([...topology.links.keys()]).slice(0, random.between(1, 2));
    const where = `seed ${seed}, down ${down}\n${text}`;
    const after = await around(text, topology, before, down);
    expect(
      after.report.diagnostics.filter(({ severity }) => severity === 'error'),
      where,
    ).toEqual([]);
    expect(after.report.check.status, where).toBe('passed');

    const [old, now] = [before, after].map(({ plan }) => routesByClass(plan, topology));
    const isHit = ({ steps }) => steps.some((step) => step >= 0 && down.includes(step >> 1));
    expect([...now.values()].filter(isHit), where).toEqual([]);
    for (const [key, route] of old) {
      if (!isHit(route)) expect(now.get(key), where).toEqual(route);
      else seen[now.has(key) ? 'moved' : 'cutOff']++;
    }
    const named = after.report.failure.cutOff.reduce((sum, { count }) => sum + count, 0);
    expect(named, where).toBe(old.size - now.size);
    const [bridges, bridgesNow] = [before, after].map(({ configs }) =>
      configs.bridges.map(({ node }) => node),
    );
    expect(bridgesNow, where).toEqual(expect.arrayContaining(bridges));

    const healed = await around(text, topology, after, [], { check: false });
    expect([...routesByClass(healed.plan, topology).keys()], where).toEqual([...old.keys()]);
    expect(healed.report.counts.guaranteed, where).toBe(before.report.counts.guaranteed);
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(20);
}, 900_000);

async function failed(text, network, ...down) {
  const topology = sketch(network);
  return around(text, topology, await compileText(text, topology), down);
}

test('a class is dropped sooner than sent around its waypoint', async () => {
  const { report, plan } = await failed(
    '[ web : tcp.dst = 80 -> .* dpi .* ; rest : true -> .* ]',
    'm1-s1 h1-s1-h2 m1:dpi',
    0,
  );
  const pairs = [
    { src: 'h1', dst: 'h2' },
    { src: 'h2', dst: 'h1' },
  ];
  expect(report.failure.cutOff).toEqual([{ statement: 'web', count: 2, pairs }]);
  expect(plan.statements[0].blocks).toEqual([]);
  expect(report.check.status).toBe('passed');
});

test('some classes of a statement keep their guarantee, and the senders that remain their caps', async () => {
  const { report, plan } = await failed(
    '[ x : ip.dst = 10.0.0.4 -> .* ], min(x, 180Mbps) and max(x, 300Mbps)',
    's1-s2 h3-s1 s1-s3-s2@100 h1-s1 h2-s1 h4-s2',
    0,
    1,
  );
  expect(report.check.status).toBe('passed');
  expect(report.failure).toEqual({
    down: [0, 1],
    cutOff: [{ statement: 'x', count: 1, pairs: [{ src: 'h3', dst: 'h4' }] }],
    unguaranteed: [{ statement: 'x', count: 1, pairs: [{ src: 'h2', dst: 'h4' }] }],
    proven: true,
  });
  expect(report.guaranteed).toMatchObject([{ src: 'h1', minBps: 60e6 }]);
  expect(plan.statements[0].caps).toEqual([0, 1].map((src) => ({ src, maxBps: 100e6 })));
});

test("a class that goes best effort leaves its sender's shaper to those that keep their guarantee", async () => {
  const { report, configs } = await failed(
    '[ x : ip.src = 10.0.0.1 -> .* ], min(x, 120Mbps)',
    's1-s2 s1-s3-s2@100 h1-s1 h2-s2 h3-s2',
    0,
  );
  expect(report.check.status).toBe('passed');
  const [{ shapers, filters }] = configs.hosts;
  expect(shapers).toEqual([{ id: 1, statement: 0, minBps: 60e6 }]);
  expect(filters.map(({ cases }) => cases[0].shaper)).toEqual([1, undefined]);
});

test('a failure does not change which branch of a formula holds', async () => {
  const { report } = await failed(
    '[ x : ip.src = 10.0.0.1 -> .* ], min(x, 5Gbps) or min(x, 500Mbps) or min(x, 50Mbps)',
    's1-s2 s1-s3-s2@100 h1-s1 h2-s2',
    0,
  );
  expect(report.statements[0].minBps).toBe(500e6);
  expect(namesIn(report.failure.unguaranteed)).toEqual(['x']);
});
