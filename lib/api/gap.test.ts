import { expect, it } from 'vitest';
import { formatGap } from './gap';

it.each([
  [101, 100, 'gap 1 %'],
  [300, 100, 'gap > 100 %'],
  [100.001, 100, 'gap < 0.01 %'],
  [100, 100, 'gap 0 %'],
  [0, 0, 'gap 0 %'],
  [5, 0, undefined],
  [5, null, undefined],
])('gives the gap of %s over the bound %s', (value, bound, text) => {
  expect(formatGap(value, bound)).toBe(text);
});
