import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { hardProblem } from '../testing/networks';
import { build, eventually, isRunning, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';

const LONG = { objective: 'min-max-ratio', timeLimitSeconds: 600, gap: 0 };
const dataDir = temporaryFolder(afterAll);
let server;

beforeAll(async () => {
  build('node', 'pages');
  server = await startServer(dataDir);
}, 600_000);
afterAll(() => server?.stop());

async function startSolving(network) {
  const events = await network.watch();
  const { id } = await network.startCompile(LONG);
  await network.until({ compilation: { id, state: 'running', progress: { stage: 'provision' } } });
  const told = expect.objectContaining({ networkId: network.id, compilationId: id });
  await eventually(() => expect(events.progress).toContainEqual(told));
  return `/compilations/${id}`;
}

async function expectWorkerToWork() {
  const { report } = await (await server.createNetwork()).compile();
  expect(report.status).toBe('optimal');
}

/** Linux's `ps` counts only whole seconds. */
function cpuSeconds(pid) {
  if (process.platform === 'linux') {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .split(') ')[1]
      .split(' ')
      .slice(11);
    return (Number(user) + Number(system)) / 100;
  }
  const time = execFileSync('ps', ['-o', 'time=', '-p', `${pid}`], { encoding: 'utf8' });
  return time.split(':').reduce((sum, part) => 60 * sum + Number(part), 0);
}

/** A busy thread gets far more than this, even of a busy machine. */
function expectWorkerToIdle() {
  const pid = server.pidOf('worker');
  return eventually(async () => {
    const before = cpuSeconds(pid);
    await sleep(1000);
    expect(cpuSeconds(pid) - before).toBeLessThan(0.05);
  }, 15_000);
}

it('ends the thread of a job that is replaced or cancelled', async () => {
  const network = await server.createNetwork(hardProblem());
  const older = await startSolving(network);
  const newer = await startSolving(network);
  expect((await network.get(older)).state).toBe('cancelled');
  expect((await server.call('POST', `${network.path}${newer}/cancel`)).state).toBe('cancelled');
  await expectWorkerToIdle();
  await expectWorkerToWork();
});

it('holds the time limit', async () => {
  const network = await server.createNetwork(hardProblem());
  const { report } = await network.compile({ ...LONG, timeLimitSeconds: 0.5 });
  expect(report.status).toMatch(/^(unknown|feasible)$/);
  await expectWorkerToWork();
});

it('gives the job of a killed worker to the next, until it has outlived three', async () => {
  const network = await server.createNetwork(hardProblem());
  const job = await startSolving(network);
  for (const isLast of [false, false, true]) {
    const killed = server.pidOf('worker');
    process.kill(killed, 'SIGKILL');
    await eventually(() => expect(isRunning(killed)).toBe(false));
    if (isLast) break;
    const { progress } = await network.watch();
    await eventually(() => expect(progress).not.toEqual([]));
  }
  await network.until({ state: 'failed', error: expect.stringContaining('3 times') }, job);
  await expectWorkerToWork();
});

it('takes up a job again after a restart', async () => {
  const network = await server.createNetwork(hardProblem());
  const job = await startSolving(network);
  await server.stop();
  server = await startServer(dataDir);
  await server
    .network(network.id)
    .until({ state: 'running', progress: { stage: 'provision' } }, job);
  // Only a worker that is running it can report its end.
  await server.call('POST', `${network.path}${job}/cancel`);
  await eventually(async () => {
    const metrics = await fetch(`${server.url}/metrics`, { headers: server.headers });
    expect(await metrics.text()).toContain('_count{outcome="cancelled"} 1');
  });
  await server.call('DELETE', network.path);
});

it('loses only the job that runs out of memory', async () => {
  await server.stop();
  server = await startServer(dataDir, { MERLIN_COMPILE_MEMORY_MB: '32' });
  const worker = server.pidOf('worker');
  const network = await server.createNetwork(hardProblem(24));
  await network.setPolicy('foreach (s, d) in cross(hosts, hosts): true -> .* at max(1Mbps)');
  await network.startCompile(LONG);
  await network.until({
    compilation: { state: 'failed', error: expect.stringContaining('32 MB') },
  });
  await expectWorkerToWork();
  expect(server.pidOf('worker')).toBe(worker);
});
