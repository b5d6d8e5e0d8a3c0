import { expect, test } from 'vitest';
import { markBest } from './figures';

test('the least is best, with its ties, once some other value is known to be worse', () => {
  expect(markBest([4, 6, 4])).toEqual([true, false, true]);
  expect(markBest([undefined, 6, 5])).toEqual([false, false, true]);
  expect(markBest([4, 4, 4])).toEqual([false, false, false]);
  expect(markBest([4, undefined, undefined])).toEqual([false, false, false]);
});
