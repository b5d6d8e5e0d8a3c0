import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { Reporter } from '@/lib/policy/reporter';
import { analyze } from '../analyze';

const NAMES = ['x', 'y', 'z'];
const STATEMENTS = `[ ${NAMES.map((name, index) => `${name} : udp.dst = ${index} -> .*`).join(' ; ')} ]`;
const MOST = 4;

/** A formula as text, and as a function of each statement's [guarantee, cap]. */
function randomFormula(random, depth, scale = 1) {
  const kind = depth > 0 ? random.pick(['and', 'and', 'or', '!', 'term']) : 'term';
  if (kind === 'term') {
    const summed = random.shuffled([0, 1, 2]).slice(random.between(0, 2));
    const [isMin, limit] = [random.chance(0.5), random.between(0, MOST) * scale];
    const sum = (rates) => summed.reduce((total, index) => total + rates[index][isMin ? 0 : 1], 0);
    return {
      text: `${isMin ? 'min' : 'max'}(${summed.map((index) => NAMES[index]).join(' + ')}, ${limit}bps)`,
      holds: (rates) => (isMin ? sum(rates) >= limit : sum(rates) <= limit),
    };
  }
  const parts = random.list(kind === '!' ? 1 : 2, kind === '!' ? 1 : 4, () =>
    randomFormula(random, depth - 1, scale),
  );
  if (kind === '!') return { text: `!${parts[0].text}`, holds: (rates) => !parts[0].holds(rates) };
  const holds = (rates) => parts[kind === 'and' ? 'every' : 'some']((part) => part.holds(rates));
  return { kind, parts, holds, text: `(${parts.map(({ text }) => text).join(` ${kind} `)})` };
}

const values = [...Array(MOST + 1).keys()];
const PAIRS = values.flatMap((min) =>
  [...values, Infinity].filter((max) => max >= min).map((max) => [min, max]),
);
const ALL_RATES = PAIRS.flatMap((x) => PAIRS.flatMap((y) => PAIRS.map((z) => [x, y, z])));

function localize(formula) {
  const analysis = analyze(new Reporter(`${STATEMENTS}, ${formula}`), undefined);
  if (typeof analysis === 'string') return undefined;
  return NAMES.map((_, index) => analysis.allocation.rates.get(index)).map((rates) => [
    rates?.minBps ?? 0,
    rates?.maxBps ?? Infinity,
  ]);
}

test('rates are found exactly when exhaustive search finds some, from the first branch that has any', () => {
  let refused = 0;
  for (const seed of seeds(400)) {
    const formula = randomFormula(new Random(seed), 2);
    const rates = localize(formula.text);
    expect(rates !== undefined, formula.text).toBe(ALL_RATES.some(formula.holds));
    if (!rates) {
      refused++;
      continue;
    }
    const preferred =
      formula.kind === 'or' ? formula.parts.find((part) => ALL_RATES.some(part.holds)) : formula;
    expect(preferred.holds(rates), formula.text).toBe(true);
    expect(
      rates.every(([min, max]) => Number.isInteger(min) && min >= 0 && min <= max),
      formula.text,
    ).toBe(true);

    // Large numbers must not be lost in a solver's tolerances.
    const scaled = randomFormula(new Random(seed), 2, 100e9 + 7);
    const large = localize(scaled.text);
    expect(large && scaled.holds(large), scaled.text).toBe(true);
  }
  expect(refused).toBeGreaterThan(20);
}, 600_000);

test('the largest guarantee is as small as the terms allow', () => {
  const largest = (rates) => Math.max(...rates.map(([min]) => min));
  for (const seed of seeds(150)) {
    const random = new Random(seed);
    const terms = random.list(2, 4, () => randomFormula(random, 0));
    const text = terms.map((term) => term.text).join(' and ');
    const fitting = ALL_RATES.filter((rates) => terms.every((term) => term.holds(rates)));
    if (fitting.length > 0)
      expect(largest(localize(text)), text).toBe(Math.min(...fitting.map(largest)));
  }
});

test('many unrelated choices do not multiply', async () => {
  const names = Array.from({ length: 60 }, (_, index) => `x${index}`);
  const statements = names.map((name, index) => `${name} : udp.dst = ${index} -> .*`);
  const terms = names.map(
    (name) => `max(${name}, 5Mbps) and (min(${name}, 6Mbps) or min(${name}, 1Mbps))`,
  );
  const { report } = await compileText(
    `[ ${statements.join(' ; ')} ], ${terms.join(' and ')}`,
    sketch('h1-s1-h2'),
  );
  expect(report.statements.map(({ minBps }) => minBps)).toEqual(names.map(() => 1e6));
});

test("a guarantee is split among the pairs, and a cap among the senders, never below a sender's guarantees", async () => {
  const predicate = 'ip.src = 10.0.0.1 or ip.src = 10.0.0.2 and ip.dst = 10.0.0.1';
  const planFor = async (formula) =>
    (await compileText(`[ x : ${predicate} -> .* ], ${formula}`, sketch('h1-s1-h2 h3-s1'))).plan
      .statements[0];
  const even = await planFor('min(x, 100bps) and max(x, 1000bps)');
  expect(even.paths.map(({ minBps }) => minBps)).toEqual([34, 33, 33]);
  expect(even.caps).toEqual([
    { src: 0, maxBps: 500 },
    { src: 1, maxBps: 500 },
  ]);
  expect(
    (await planFor('min(x, 90bps) and max(x, 100bps)')).caps.map(({ maxBps }) => maxBps),
  ).toEqual([60, 40]);
});
