import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { CASES, Judge } from './testing/judge';
import { compileText, sketch } from './testing/run';
import { randomProbe, randomScenario } from './testing/scenario';

test('the emitted configs do with each packet what the reference interpreter says', async () => {
  const seen = {};
  for (const seed of seeds(60)) {
    const random = new Random(seed);
    const scenario = randomScenario(random);
    const compiled = await compileText(scenario.text, scenario.topology);
    if (!compiled.configs) continue;
    const judge = new Judge(scenario, compiled, seen, `seed ${seed}`);
    for (let round = 0; round < 40; round++) judge.check(randomProbe(random, scenario));
  }
  expect(
    CASES.filter((name) => !(seen[name] >= 5)),
    JSON.stringify(seen),
  ).toEqual([]);
}, 600_000);

test('a host carries traffic only where the expression names it', async () => {
  const topology = sketch('h1-s1-h3-s2-h2 s1-s3-s4-s2');
  const pathFor = async (path) => {
    const { report } = await compileText(
      `foreach (s, d) in cross(h1, h2): true -> ${path} at min(1Mbps)`,
      topology,
    );
    return report.guaranteed[0].path.join(' ');
  };
  expect(await pathFor('.*')).toBe('h1 s1 s3 s4 s2 h2');
  expect(await pathFor('!(.* h3 .* s1 .*)')).toBe('h1 s1 s3 s4 s2 h2');
  expect(await pathFor('.* h3 .*')).toBe('h1 s1 h3 s2 h2');
});
