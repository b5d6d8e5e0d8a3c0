import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { Reporter } from '../reporter';
import { randomSource, slip } from '../testing/sources';
import { parsePolicy } from '.';
import { SyntaxMemory } from './memory';

function parsed(text, memory?) {
  const reporter = new Reporter(text);
  const { items, comments, brokenNames } = parsePolicy(reporter, memory);
  return { items, comments, brokenNames: [...brokenNames], diagnostics: reporter.diagnostics };
}

test('after any edit, the tree, its places and the messages are those of a fresh parse', () => {
  for (const seed of seeds(25)) {
    const random = new Random(seed);
    const memory = new SyntaxMemory();
    let parts = random.list(3, 3, () => randomSource(random));
    for (let edit = 0; edit < 20; edit++) {
      if (random.chance(0.3))
        parts = random.shuffled(parts).with(0, random.pick([...parts, randomSource(random)]));
      let text = parts.join('\n');
      for (let slips = random.between(0, 2); slips > 0; slips--) text = slip(random, text);
      expect(JSON.stringify(parsed(text, memory)), text).toBe(JSON.stringify(parsed(text)));
    }
  }
});

test.each([
  [
    'its path goes on',
    '[ a : true -> s1 \n b : true -> s2 ] ',
    '[ a : true -> s1 \n b true -> s2 ] ',
  ],
  ['its last token grows', '[ a : true -> aa ;] ', '[ a : true -> aab ;] '],
  [
    'the next label becomes an address',
    '[ a : true -> s1 b:c:d ] ',
    '[ a : true -> s1 b:c:d:e:f:1 ] ',
  ],
  ['the text no longer ends', '[ a : true -> s1 ', '[ a : true -> s1 s2 ]'],
])('a statement is read again when %s', (_, before, after) => {
  const memory = new SyntaxMemory();
  parsed(before, memory);
  expect(parsed(after, memory)).toEqual(parsed(after));
});

test('only the statements at an edit are parsed again', () => {
  const memory = new SyntaxMemory();
  const statementsOf = (names) =>
    parsed(`[ ${[...names].map((name) => `${name} : true -> .* ;\n`).join('')} ]\n`, memory)
      .items[0].statements;
  const before = statementsOf('abcdefghij');
  const kept = statementsOf('xghijabde').filter((statement) => before.includes(statement));
  expect(kept.map(({ name }) => name.text).join('')).toBe('hije');
});
