import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { FLOOD, WEB } from '../testing/networks';
import {
  build,
  childrenOf,
  eventually,
  isRunning,
  merlin,
  temporaryFolder,
} from '../testing/processes';
import { startServer } from '../testing/server';

beforeAll(() => build('node', 'pages'), 600_000);

describe('on the embedded database', () => {
  const dataDir = join(temporaryFolder(afterAll), `a "data" $folder's name`);
  const pidFile = join(dataDir, 'postgres/postmaster.pid');
  const postgresPid = () => parseInt(readFileSync(pidFile, 'utf8'));
  let server, saved;

  beforeAll(async () => {
    server = await startServer(dataDir);
    const network = await server.createNetwork();
    await network.deploy();
    await network.send(WEB);
    await network.send(FLOOD);
    saved = await network.until({ traffic: [{ state: 'running' }, { state: 'running' }] });
  });
  afterAll(() => server?.stop());

  async function expectEverythingBack() {
    const network = server.network(saved.id);
    await network.delivers('web', 16e6);
    expect(await network.get()).toEqual(saved);
  }

  it('refuses a second server on the same data, and carries on', async () => {
    const second = await merlin(['serve', '--port', '0', '--data-dir', dataDir]).ended;
    expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining('another Merlin') });
    await server.call('GET', 'health');
  });

  it('leaves nothing running after SIGINT, and comes back', async () => {
    const pids = [postgresPid(), ...childrenOf(server.pid).map(({ pid }) => pid)];
    expect(pids).toHaveLength(4);
    expect(await server.stop('SIGINT')).toMatchObject({ status: 0, stderr: '' });
    await eventually(() => expect(pids.filter(isRunning)).toEqual([]));
    server = await startServer(dataDir);
    await expectEverythingBack();
  });

  it('adopts the database after kill -9 of the parent, whose children end', async () => {
    const [postgres, children] = [postgresPid(), childrenOf(server.pid)];
    await server.stop('SIGKILL');
    await eventually(() => expect(children.filter(({ pid }) => isRunning(pid))).toEqual([]));
    server = await startServer(dataDir);
    expect(postgresPid()).toBe(postgres);
    await expectEverythingBack();
  });

  it('comes back after kill -9 of everything, though another process has the old pid', async () => {
    saved = await server.call('PATCH', `networks/${saved.id}`, {
      name: 'saved at the last moment',
    });
    const parents = [server.pid, postgresPid()];
    const children = parents.flatMap(childrenOf).map(({ pid }) => pid);
    for (const pid of [...parents, ...children]) {
      try {
        process.kill(pid, 'SIGKILL');
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
    await server.ended;
    writeFileSync(pidFile, readFileSync(pidFile, 'utf8').replace(/^\d+/, String(process.pid)));
    server = await startServer(dataDir);
    await expectEverythingBack();
  });

  it.each(['deployer', 'web', 'postgres'])('replaces a %s that was killed', async (kind) => {
    process.kill(kind === 'postgres' ? postgresPid() : server.pidOf(kind), 'SIGKILL');
    await expectEverythingBack();
  });
});

it('says that a port is in use', async () => {
  const occupant = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void occupant.close());
  await once(occupant, 'listening');
  const { port } = occupant.address();
  const args = ['serve', '--port', `${port}`, '--data-dir', temporaryFolder(onTestFinished)];
  expect(await merlin(args).ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`port ${port} is in use`),
  });
});

it('asks for DATABASE_URL when a worker is run alone', async () => {
  expect(await merlin(['worker']).ended).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('DATABASE_URL'),
  });
});
