import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { MacTable } from './mac-prefixes';

const covers = (match, mac) =>
  typeof match === 'number'
    ? match === mac
    : (BigInt(mac) & BigInt(match.mask)) === BigInt(match.value);

function rulesOf(entries, kind) {
  const table = new MacTable();
  for (const [mac, value] of entries) table.add(mac, value);
  const rules = [];
  table[kind]((match, length, value) => rules.push({ match, length, value }));
  return rules.sort((a, b) => b.length - a.length);
}

test('prefixes give every address its value, and never outnumber the addresses', () => {
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const macs = random.list(1, 80, () =>
      random.chance(0.8)
        ? 2 ** 41 + random.between(0, 127)
        : random.between(0, 65535) * 2 ** 32 + random.between(0, 3) * 2 ** 30,
    );
    const valueCount = random.pick([1, 2, 3, 50]);
    const entries = [...new Set(macs)]
      .sort((a, b) => a - b)
      .map((mac) => [mac, random.between(1, valueCount)]);
    const [nested, disjoint] = ['nested', 'disjoint'].map((kind) => rulesOf(entries, kind));
    for (const [mac, value] of entries) {
      const values = (rules) => rules.filter(({ match }) => covers(match, mac)).map((r) => r.value);
      expect([values(nested)[0], values(disjoint)], `seed ${seed}`).toEqual([value, [value]]);
    }
    expect(nested.length).toBeLessThanOrEqual(disjoint.length);
    expect(disjoint.length).toBeLessThanOrEqual(entries.length);
  }
});

test('one exception to a default takes two rules', () => {
  const entries = Array.from({ length: 100 }, (_, at) => [2 ** 41 + at, Number(at === 37)]);
  expect(rulesOf(entries, 'nested').map(({ length, value }) => [length, value])).toEqual([
    [48, 1],
    [41, 0],
  ]);
});
