import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Loop } from './loop';

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: 0 });
  // Against this clock, a timer of a second fires 2 ms early.
  vi.spyOn(performance, 'now').mockImplementation(() => Date.now() * 0.998);
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

function startLoop() {
  const steps = [];
  const loop = new Loop(1000, async (onBeat) => void steps.push(onBeat), expect.unreachable);
  return { loop, steps };
}

test('it steps once a beat, though timers fire early', async () => {
  const { loop, steps } = startLoop();
  await vi.advanceTimersByTimeAsync(4500);
  await loop.stop();
  expect(steps).toEqual([true, true, true, true, true]);
});

test('a wake adds one step, and leaves the beat where it was', async () => {
  const { loop, steps } = startLoop();
  await vi.advanceTimersByTimeAsync(600);
  loop.wake();
  await vi.advanceTimersByTimeAsync(600);
  await loop.stop();
  expect(steps).toEqual([true, false, true]);
});
