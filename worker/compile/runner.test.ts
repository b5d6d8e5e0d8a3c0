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

it.each([
  ['spin', 'overran the time limit of 0.01 s and was stopped'],
  ['abort', 'broke down and was stopped'],
])('finds the plan again without the solver after a %s', async (fault, message) => {
  expect((await run(`plan, then ${fault}`, 0.01)).report).toMatchObject({
    status: 'feasible',
    diagnostics: [{ severity: 'notice', message: expect.stringContaining(message) }],
  });
});

it('reports the first fault when no plan is found without the solver', async () => {
  await expect(run('lucky plan, then abort', 30)).rejects.toThrow('the solver stopped');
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
