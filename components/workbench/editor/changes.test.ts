import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { editBetween, samePlace } from './changes';

test('the edit between two texts makes one of the other, and splits no character', () => {
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const text = () => random.list(0, 5, () => random.pick(['a', '\n', '😀', '😁', '🈀'])).join('');
    const [before, after] = [text(), text()];
    const { from, to, insert } = editBetween(before, after.replaceAll('\n', '\r\n'));
    const parts = [before.slice(0, from), insert, before.slice(to)];
    expect(parts.join('')).toBe(after);
    expect(parts.every((part) => part.isWellFormed())).toBe(true);
  }
  expect(editBetween('one two three', 'one 2 three')).toEqual({ from: 4, to: 7, insert: '2' });
});

test('the cursor stays in its word when the spacing changes', () => {
  const after = '[ web : true -> .* ]';
  expect(after.slice(0, samePlace('[web:true->.*]', 7, after))).toBe('[ web : tr');
});
