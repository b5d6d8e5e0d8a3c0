import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Backfill } from './backfill';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const history = (stepSeconds, ...times) => ({ stepSeconds, samples: times.map((at) => ({ at })) });

async function following() {
  const fetchSince = vi.fn().mockResolvedValueOnce(history(1, 1000));
  const [got, failures] = [[], []];
  const backfill = new Backfill(
    fetchSince,
    (samples) => got.push(...samples.map(({ at }) => at)),
    (failed) => failures.push(failed),
  );
  await backfill.fill();
  backfill.heard(2000);
  backfill.interrupt();
  const asked = () => fetchSince.mock.calls.map(([since]) => since);
  return { backfill, fetchSince, asked, got, failures };
}

test('a gap whose fetch fails is asked for again, though newer samples have come', async () => {
  const { backfill, fetchSince, asked, got, failures } = await following();
  fetchSince.mockRejectedValueOnce(new Error('no answer'));
  await backfill.fill();
  backfill.heard(9000);
  fetchSince.mockResolvedValueOnce(history(1, 3000, 4000));
  await vi.runAllTimersAsync();
  expect(asked()).toEqual([undefined, 2000, 2000]);
  expect(got).toEqual([1000, 3000, 4000]);
  expect(failures).toEqual([false, true, false]);
});

test('a coarse answer is followed by the seconds after it', async () => {
  const { backfill, fetchSince, asked, got } = await following();
  fetchSince.mockResolvedValueOnce(history(10, 10_000)).mockResolvedValueOnce(history(1, 11_000));
  await backfill.fill();
  expect(asked()).toEqual([undefined, 2000, 10_000]);
  expect(got).toEqual([1000, 10_000, 11_000]);
});

test('after an outage longer than what is kept, only that much is asked for', async () => {
  const { backfill, fetchSince, asked } = await following();
  vi.advanceTimersByTime(3600_000);
  fetchSince.mockResolvedValueOnce(history(1));
  await backfill.fill();
  expect(asked()).toEqual([undefined, undefined]);
});

test('a closed page stops trying', async () => {
  const { backfill, fetchSince } = await following();
  fetchSince.mockRejectedValueOnce(new Error('no answer'));
  await backfill.fill();
  backfill.interrupt();
  expect(vi.getTimerCount()).toBe(0);
});
