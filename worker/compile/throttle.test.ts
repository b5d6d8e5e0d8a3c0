import { afterEach, expect, it, vi } from 'vitest';
import { ProgressThrottle } from './throttle';

afterEach(() => vi.useRealTimers());

it('passes on new stages and the first plan at once, and later the latest improvement', () => {
  vi.useFakeTimers();
  const seen = [];
  const throttle = new ProgressThrottle(({ stage, value }) => seen.push(value ?? stage));
  for (const value of [undefined, 9, 8, 7]) throttle.push({ stage: 'provision', value });
  expect(seen).toEqual(['provision', 9]);
  vi.runAllTimers();
  expect(seen).toEqual(['provision', 9, 7]);

  for (const value of [6, 5]) throttle.push({ stage: 'provision', value });
  throttle.push({ stage: 'emit' });
  vi.runAllTimers();
  expect(seen).toEqual(['provision', 9, 7, 6, 'emit']);
});
