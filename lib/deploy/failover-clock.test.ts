import { expect, it } from 'vitest';
import { FailoverClock } from './failover-clock';

it('handles a failure at once, and a recovery once the link has stayed up', () => {
  const clock = new FailoverClock(0);
  expect(clock.due([], 0)).toBeUndefined();
  clock.observe([3], 100);
  expect(clock.due([], 100)).toBe('failure');
  expect(clock.due([3], 9000)).toBeUndefined();
  clock.observe([], 10_000);
  expect(clock.due([3], 10_999)).toBeUndefined();
  expect(clock.due([3], 11_000)).toBe('recovery');
});

it('plans only a few times for a link that flaps for an hour', () => {
  const clock = new FailoverClock(0);
  let planned = [];
  const reasons = [];
  for (let second = 0; second < 3700; second++) {
    const down = second < 3600 && second % 5 === 0 ? [3] : [];
    clock.observe(down, second * 1000);
    const reason = clock.due(planned, second * 1000);
    if (!reason) continue;
    reasons.push(reason);
    planned = down;
  }
  expect(reasons).toEqual(Array(3).fill(['failure', 'recovery']).flat());
});

it('waits longer after each try that fails, unless the devices change', () => {
  const clock = new FailoverClock(0);
  clock.observe([3], 0);
  for (let tries = 0; tries < 4; tries++) clock.tried(false, 0);
  expect(clock.due([], 7999)).toBeUndefined();
  expect(clock.due([], 8000)).toBe('failure');
  clock.hurry(2000);
  expect(clock.due([], 3000)).toBe('failure');
});
