import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { topologyOf } from '@/lib/pipeline/testing/generate';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { Reporter } from '@/lib/policy/reporter';
import { analyze } from '../analyze';
import { problemOf } from '../assemble';
import { ratesUnder } from '../compile';
import { OBJECTIVES } from '../options';
import { Bounds } from './bounds';
import { generateColumns } from './column-generation';
import { edgeFormulation } from './edge-model';
import { pathFormulation } from './path-model';
import { loadsOf, objectiveValue } from './problem';
import { Routing } from './routing';
import { select } from './selection';
import {
  AWKWARD,
  bestByExhaustion,
  EXTREME,
  lanesOf,
  randomInstance,
  ROUND,
  withText,
} from './testing/exhaustive';

function problemFor({ text, topology }, objective) {
  const analysis = analyze(new Reporter(text), topology);
  return problemOf(ratesUnder(analysis, analysis.allocation), analysis.routers, objective);
}

/** A ring with chords, and a host on each switch: too large for exhaustive search. */
function mediumInstance(random, { switches = 7, classes = 30, most = 22 } = {}) {
  const ids = [...Array(switches).keys()];
  const link = (a, b) => ({ a: `s${a}`, b: `s${b}`, capacityBps: random.pick([100e6, 200e6]) });
  const topology = topologyOf(
    ids.flatMap((id) => [
      { name: `h${id}`, kind: 'host' },
      { name: `s${id}`, kind: 'switch' },
    ]),
    ids.flatMap((id) => [
      link(id, (id + 1) % switches),
      ...(id % 3 ? [] : [link(id, (id + 3) % switches)]),
      { a: `h${id}`, b: `s${id}`, capacityBps: 1e12 },
    ]),
  );
  const one = () => {
    const [src, dst] = random.shuffled(ids);
    return {
      src: `h${src}`,
      dst: `h${dst}`,
      bps: random.between(1, most) * 1e6,
      via: random.chance(0.2) ? `s${random.pick(ids)}` : undefined,
    };
  };
  return withText({ topology, classes: Array.from({ length: classes }, one) });
}

test("column generation, packing and the paper's MIP, each on its own, agree with exhaustive search", async () => {
  const raised = { columns: 0, packing: 0 };
  for (const seed of seeds(45)) {
    const instance = randomInstance(new Random(seed), [ROUND, AWKWARD, EXTREME][seed % 3]);
    const optimum = bestByExhaustion(instance);
    for (const objective of OBJECTIVES) {
      const best = optimum?.[objective][objective === 'shortest' ? 'value' : 'inner'] ?? Infinity;
      const routing = new Routing(problemFor(instance, objective), Infinity);
      const [byColumns, byPacking] = [new Bounds(routing), new Bounds(routing)];
      const before = byColumns.value;
      if (before === Infinity || routing.gauge.peak(routing.loads) === 0) continue;
      await generateColumns(routing, byColumns, 0, () => byColumns.value === Infinity);
      if (objective !== 'shortest') byPacking.tryPacking(best * 2);
      expect(
        Math.max(byColumns.value, byPacking.value),
        `seed ${seed}, ${objective}`,
      ).toBeLessThanOrEqual(best);
      const { routes, bound } = await select(routing.problem, edgeFormulation(routing.problem), {
        deadline: Infinity,
        gap: 0,
      });
      expect(bound, `seed ${seed}, ${objective}`).toBeLessThanOrEqual(best);
      const value = routes ? routing.gauge.value(loadsOf(routing.problem, routes)) : Infinity;
      // The MIP counts in fractions of the largest rate, so far smaller ones are lost on it.
      const slack = 1e-3 * (objective === 'min-max-ratio' ? 1 : routing.gauge.largestBps);
      expect(
        value >= best && value <= best + slack,
        `seed ${seed}, ${objective}: ${value} for ${best}`,
      ).toBe(true);
      raised.columns += Number(byColumns.value > before);
      raised.packing += Number(byPacking.value > before);
    }
  }
  expect(Math.min(...Object.values(raised)), JSON.stringify(raised)).toBeGreaterThan(10);
}, 900_000);

test('the MIP over paths picks the best combination of those that it is given', async () => {
  const topology = sketch('h0-s0 h1-s1 s0-s1@100 s0-s1@100');
  const instance = withText({
    topology,
    classes: [30e6, 30e6, 20e6, 20e6, 20e6].map((bps) => ({ src: 'h0', dst: 'h1', bps })),
  });
  const problem = problemFor(instance, 'min-max-ratio');
  const choices = problem.demands.map(() => [
    [0, 4, 3],
    [0, 6, 3],
  ]);
  const start = [0, 1, 0, 1, 0].map((choice, demand) => choices[demand][choice]);
  const { routes } = await select(problem, pathFormulation(choices), {
    deadline: Infinity,
    gap: 0,
    start,
  });
  expect(objectiveValue(problem, loadsOf(problem, routes))).toBe(0.6);
});

test("on larger problems, each of our search and the paper's MIP respects the other's bound, and ours meets the gap", async () => {
  for (const seed of seeds(2)) {
    const instance = mediumInstance(new Random(seed));
    for (const objective of OBJECTIVES) {
      const where = `seed ${seed}, ${objective}`;
      const { report } = await compileText(instance.text, instance.topology, {
        objective,
        gap: 0.02,
      });
      const problem = problemFor(instance, objective);
      const paper = await select(problem, edgeFormulation(problem), {
        deadline: Infinity,
        gap: 0.02,
      });
      expect(report.status === 'infeasible', where).toBe(paper.routes === undefined);
      if (!paper.routes) continue;
      const { value, bound } = report.objective;
      expect(bound, where).toBeLessThanOrEqual(
        objectiveValue(problem, loadsOf(problem, paper.routes)),
      );
      expect(paper.bound, where).toBeLessThanOrEqual(value);
      expect(value, where).toBeLessThanOrEqual(bound * 1.02);
    }
  }
}, 900_000);

test('a large plan books no link past its capacity, is the same each time, and is streamed as it improves', async () => {
  const { text, topology } = mediumInstance(new Random(1), { switches: 12, classes: 250, most: 2 });
  const progress = [];
  const options = {
    objective: 'min-max-ratio',
    onProgress: (step) => step.value && progress.push(step),
  };
  const { report } = await compileText(text, topology, options);
  const loads = new Map();
  for (const route of report.guaranteed)
    for (const lane of lanesOf(topology, route))
      loads.set(lane, (loads.get(lane) ?? 0n) + BigInt(route.minBps));
  expect(
    [...loads].filter(([lane, load]) => load > BigInt(topology.links[lane >> 1].capacityBps)),
  ).toEqual([]);

  expect(new Set(progress.map(({ value }) => value)).size).toBeGreaterThan(1);
  expect(
    progress.every(
      ({ value, bound }, at) =>
        at === 0 || (value <= progress[at - 1].value && bound >= progress[at - 1].bound),
    ),
  ).toBe(true);
  expect(progress.at(-1)).toMatchObject({
    value: report.objective.value,
    bound: report.objective.bound,
  });
  expect((await compileText(text, topology, options)).report.guaranteed).toEqual(report.guaranteed);
});

test('with no time, what is in hand is given, and nothing is claimed that is not proven', async () => {
  const topology = sketch('h0-s0 h1-s1 s0-s1@100 s0-s2-s1@100');
  const statusFor = async (bps) => {
    const { text } = withText({
      topology,
      classes: [1, 2].map(() => ({ src: 'h0', dst: 'h1', bps })),
    });
    return (await compileText(text, topology, { objective: 'min-max-ratio', timeLimitSeconds: 0 }))
      .report.status;
  };
  expect([await statusFor(40e6), await statusFor(80e6)]).toEqual(['feasible', 'unknown']);
});

test("where a host's link fixes the maximum, many guarantees are still spread over the rest", async () => {
  const topology = sketch('h0-s0@100 h1-s1 s0-s2-s1 s0-s3-s1 s0-s4-s1 s0-s5-s6-s1');
  const { text } = withText({
    topology,
    classes: Array.from({ length: 80 }, () => ({ src: 'h0', dst: 'h1', bps: 1e6 })),
  });
  const { report } = await compileText(text, topology, { objective: 'min-max-ratio' });
  expect([report.status, report.objective.value]).toEqual(['optimal', 0.8]);
  expect(new Set(report.reserved.slice(2).map(({ abBps }) => abBps))).toEqual(new Set([20e6]));
});

test('best effort has one sink tree for each egress switch and automaton, on switches only', async () => {
  const topology = sketch('s1-s2-s3 h1-s1 h2-s1 h3-s1 h4-s3 h5-s3');
  const { plan } = await compileText(
    '[ a : udp.dst = 1 -> .* s2 .* ; b : udp.dst = 2 -> .* ; c : true -> .* ]',
    topology,
  );
  expect(Object.values(plan.trees).map(({ length }) => length)).toEqual([6, 6, 3, 3]);
});
