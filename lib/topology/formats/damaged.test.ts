import { describe, expect, it } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { exportTopology } from '../export';
import { importTopology } from '../import';
import { randomTopology } from '../testing/random-topology';
import { CONTAINERLAB, MINIEDIT, NODE_LINK, YED } from '../testing/samples';

const TOKENS = [
  ...'{}[]<>:,-"\'&*#|?!\\\n\t\0\ud800',
  ...['null', '[]', '{}', '[[]]', '{"toString": 1}', '""', '-1', '1e999', '"__proto__"', 'true'],
  ...['*client', '&a ', '<<: ', '!!set ', '${', '\n---\n', '\n  - ', '&#0;'],
];

/** Whole words are swapped too, so that much of the damage gets past the syntax to the reader. */
function damage(text, random) {
  const words = text.match(/"[^"\n]*"|[\w.]+|[^]/g);
  for (let count = random.between(1, 3); count > 0; count--) {
    const place = random.between(0, words.length - 1);
    const values = [...words.keys()].filter((index) => words[index].length > 1);
    if (random.chance(0.3)) words.splice(place, random.between(0, 9), random.pick(TOKENS));
    else
      words[random.pick(values)] = random.pick([random.pick(TOKENS), words[random.pick(values)]]);
  }
  return words.join('');
}

describe('a damaged file', () => {
  it.each([
    ['containerlab', CONTAINERLAB],
    ['MiniEdit', MINIEDIT],
    ['node-link JSON', NODE_LINK],
    ['yEd', YED],
    ['DOT', exportTopology(randomTopology(1), 'dot').text],
    ['GraphML', exportTopology(randomTopology(1), 'graphml').text],
  ])('of %s gives a valid topology or an error, never an exception', (_name, sample) => {
    const outcomes = new Set();
    for (const seed of seeds(300)) {
      const text = damage(sample, new Random(seed));
      const { topology, diagnostics } = importTopology(text);
      expect(
        diagnostics.some(({ severity }) => severity === 'error'),
        text,
      ).toBe(!topology);
      const json = JSON.stringify(topology);
      if (topology) expect(JSON.stringify(importTopology(json).topology), text).toBe(json);
      outcomes.add(!topology);
    }
    expect(outcomes.size).toBe(2);
  });
});
