import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, it, vi } from 'vitest';
import { WarmThreads } from './warm-threads';

const threadEntry = `${import.meta.dirname}/testing/faulty-thread.js`;
let threads;

const run = (networkId, policy, { timeLimitSeconds = 30, signal } = {}) =>
  threads.compile(
    networkId,
    { policy, objective: 'shortest', timeLimitSeconds },
    { threadEntry, signal },
  );
const threadOf = async (networkId, options?) =>
  (await run(networkId, 'none', options)).report.threadId;

afterEach(() => {
  threads.stop();
  vi.unstubAllEnvs();
});

it('gives a network its last thread, and a new network the one that has waited longest', async () => {
  threads = new WarmThreads(2);
  const control = new AbortController();
  const [a, b] = [await threadOf('a', { signal: control.signal }), await threadOf('b')];
  // A job that is cancelled once it is done has no hold on the thread.
  control.abort();
  expect(a).not.toBe(b);
  expect([await threadOf('a'), await threadOf('c'), await threadOf('a')]).toEqual([a, b, a]);
});

it('runs two jobs of one network at once in two threads', async () => {
  threads = new WarmThreads(2);
  const warm = await threadOf('a');
  const [first, second] = await Promise.all([threadOf('a'), threadOf('a')]);
  expect(first).toBe(warm);
  expect(second).not.toBe(warm);
});

it.each([
  ['a cancel', () => run('a', 'spin', { signal: AbortSignal.timeout(50) })],
  ['a crash', () => run('a', 'abort')],
  ['an overrun', () => run('a', 'spin', { timeLimitSeconds: 0.01 })],
  ['growing large', () => run('a', 'grow')],
])('replaces a thread after %s', async (_, mishap) => {
  threads = new WarmThreads(1);
  const before = await threadOf('a');
  await Promise.allSettled([mishap()]);
  expect(await threadOf('a')).toBeGreaterThan(before);
});

it('ends a thread that has waited too long', async () => {
  threads = new WarmThreads(1, 1);
  const before = await threadOf('a');
  await sleep(2);
  expect(await threadOf('a')).toBeGreaterThan(before);
});

it('compiles again, remembering nothing, when a warm thread runs out of memory', async () => {
  vi.stubEnv('MERLIN_COMPILE_MEMORY_MB', '32');
  threads = new WarmThreads(1);
  expect((await run('a', 'hoard if warm')).report.threadId).toBeGreaterThan(0);
  await expect(run('a', 'hoard')).rejects.toThrow('more than its 32 MB');
});
