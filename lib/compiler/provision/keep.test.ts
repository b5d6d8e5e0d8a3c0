import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { OBJECTIVES } from '../options';
import {
  bestByExhaustion,
  lanesOf,
  loadsOfReport,
  randomInstance,
  withText,
} from './testing/exhaustive';

const SIZES = { capacities: [60e6, 100e6, 110e6], rates: [10e6, 20e6, 30e6] };

test('deployed classes move only when exhaustive search finds no room for the new one around them', async () => {
  const seen = { stayed: 0, moved: 0 };
  for (const seed of seeds(200)) {
    const random = new Random(seed);
    const { topology, classes } = randomInstance(random, SIZES);
    classes.at(-1).bps = 95e6;
    const instance = withText({ topology, classes });
    const before = await compileText(
      withText({ topology, classes: classes.slice(0, -1) }).text,
      topology,
    );
    if (!before.plan) continue;
    const keep = { topology, plan: JSON.parse(JSON.stringify(before.plan)) };
    const objective = random.pick(OBJECTIVES);
    const { report } = await compileText(instance.text, topology, { keep, objective });
    const optimum = bestByExhaustion(instance);
    expect(report.status === 'infeasible', `seed ${seed}`).toBe(optimum === undefined);
    if (!optimum) continue;

    expect(loadsOfReport(instance, report).overbooked, `seed ${seed}`).toEqual([]);
    expect(report.objective.bound, `seed ${seed}`).toBeLessThanOrEqual(optimum[objective].value);
    const pinned = classes.map((one, index) => ({
      ...one,
      lanes: before.report.guaranteed[index] && lanesOf(topology, before.report.guaranteed[index]),
    }));
    const around = bestByExhaustion({ topology, classes: pinned });
    const changed = before.report.guaranteed.flatMap(
      ({ statement, src, dst, path, links }, index) =>
        links.join() === report.guaranteed[index].links.join()
          ? []
          : [{ statement, src, dst, from: path, to: report.guaranteed[index].path }],
    );
    expect(report.moved, `seed ${seed}`).toEqual(changed);
    expect(changed.length === 0, `seed ${seed}`).toBe(around !== undefined);
    if (around) expect(report.objective.value, `seed ${seed}`).toBe(around[objective].value);
    seen[around ? 'stayed' : 'moved']++;
  }
  expect(Math.min(seen.stayed, seen.moved), JSON.stringify(seen)).toBeGreaterThan(8);
}, 900_000);

const SQUARE = 'h1-s1 s1-s2@100 s1-s3-s4-s2@100 h2-s2';
const pair = (path, rate) =>
  `foreach (s, d) in cross(h1, h2): udp.dst = 1 -> ${path} at min(${rate})`;
const SHORT = ['h1', 's1', 's2', 'h2'];
const LONG = ['h1', 's1', 's3', 's4', 's2', 'h2'];

async function afterChange(text, network = SQUARE) {
  const topology = sketch(SQUARE);
  const { plan } = await compileText(pair('.* s3 s4 .*', '10Mbps'), topology);
  const { report } = await compileText(text, sketch(network), { keep: { topology, plan } });
  return { path: report.guaranteed.at(-1).path, moved: report.moved, status: report.status };
}

test('a path is kept though a shorter one is now allowed, and the plan is then not called optimal', async () => {
  expect(await afterChange(pair('.*', '10Mbps'))).toEqual({
    path: LONG,
    moved: [],
    status: 'feasible',
  });
});

test('a path is kept through a new rate, a renumbered loop and a reordered topology', async () => {
  const kept = { path: LONG, moved: [] };
  expect(await afterChange(pair('.*', '90Mbps'))).toMatchObject(kept);
  expect(
    await afterChange(`${pair('.*', '5Mbps').replace('= 1', '= 2')}\n${pair('.*', '10Mbps')}`),
  ).toMatchObject(kept);
  expect(
    await afterChange(pair('.*', '10Mbps'), 'h0-s9-s2 h2-s2-s4-s3-s1@100 s2-s1@100 h1-s1'),
  ).toMatchObject(kept);
});

test('a path that the policy or the topology no longer allows is moved, and listed', async () => {
  const moved = {
    path: SHORT,
    moved: [{ statement: 'loop1', src: 'h1', dst: 'h2', from: LONG, to: SHORT }],
  };
  expect(await afterChange(pair('!(.* s4 .*)', '10Mbps'))).toMatchObject(moved);
  expect(
    await afterChange(pair('.*', '10Mbps'), 'h1-s1 s1-s2@100 s1-s3 s4-s2 h2-s2'),
  ).toMatchObject(moved);
});
