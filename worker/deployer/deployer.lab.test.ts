import { afterAll, beforeAll, expect, it } from 'vitest';
import { requireLab } from '@/lib/lab/testing/harness';
import { WEB } from '../testing/networks';
import { build, childrenOf, eventually, isRunning, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';

await requireLab();

const dataDir = temporaryFolder(afterAll);
let server;

beforeAll(() => build('node', 'pages'), 600_000);
afterAll(() => server?.stop());

const descendantsOf = (parent) =>
  childrenOf(parent).flatMap(({ pid }) => [pid, ...descendantsOf(pid)]);

it('brings a lab back after its deployer is killed, and removes it at shutdown', async () => {
  server = await startServer(dataDir, { MERLIN_LAB: '' });
  expect((await server.call('GET', 'capabilities')).defaultTarget).toBe('lab');
  const network = await server.createNetwork();
  await network.deploy('lab');
  await network.send({ ...WEB, rateBps: 5e6 });
  expect((await network.delivers('web', 5e6)).simulated).toBe(false);

  for (const end of [() => process.kill(server.pidOf('deployer'), 'SIGKILL'), server.stop]) {
    await network.delivers('web', 5e6);
    const lab = descendantsOf(server.pidOf('deployer'));
    expect(lab.length).toBeGreaterThan(2);
    await end();
    await eventually(() => expect(lab.filter(isRunning)).toEqual([]));
  }
});
