import { afterEach, expect, it, vi } from 'vitest';
import { CompileCrash, compileInThread } from './runner';

const threadEntry = `${import.meta.dirname}/testing/faulty-thread.js`;
const run = (policy, timeLimitSeconds, signal?) =>
  compileInThread({ policy, objective: 'shortest', timeLimitSeconds }, { threadEntry, signal });

afterEach(() => vi.unstubAllEnvs());

it('gives `unknown` for a thread that never yields', async () => {
  const { report } = await run('spin', 0.01);
  expect(report.status).toBe('unknown');
  expect(report.diagnostics[0].message).toContain('time limit of 0.01 s');
});

it('lets a plan that was found in time be finished', async () => {
  expect((await run('emit slowly', 0.2)).report.status).toBe('feasible');
});

it('stops when it is cancelled', async () => {
  await expect(run('spin', 600, AbortSignal.timeout(200))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

it.each([
  ['abort', 'the solver stopped'],
  ['hoard', 'more than its 32 MB'],
  ['exit', 'the compiler failed'],
])('turns the fault "%s" into a short message', async (fault, message) => {
  vi.stubEnv('MERLIN_COMPILE_MEMORY_MB', '32');
  const error = await run(fault, 30).catch((error) => error);
  expect(error).toBeInstanceOf(CompileCrash);
  expect(error.message).toContain(message);
  expect(error.message.length).toBeLessThan(200);
});
