import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { requireLab } from '@/lib/lab/testing/harness';
import { database } from '@/lib/store/database';
import { startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { POLICY, WEB, WITH_DETOUR } from '../testing/networks';
import { build, childrenOf, eventually, isRunning, temporaryFolder } from '../testing/processes';
import { startServer } from '../testing/server';
import { linkOf } from './testing/diamond';
import { startLiveDiamond } from './testing/live-diamond';

const canRun = await requireLab();

const STEPS = ['preparing', 'switching', 'cleaning', 'switching-back', 'cleaning-back'];
/** Each case takes seconds, so only a thorough run meets every fault in every step. */
const stepsAmong = (all, ...usual) => (Number(process.env.MERLIN_SEEDS) > 1 ? all : usual);
const isUndo = (step) => step.endsWith('-back');

const dataDir = temporaryFolder(afterAll);
const cleanUps = [];
let server;

beforeAll(async () => {
  if (!canRun) return;
  build('node', 'pages');
  const postgres = await startEmbeddedPostgres(dataDir);
  cleanUps.push(() => postgres.close());
  vi.stubEnv('DATABASE_URL', postgres.url);
  server = await startServer(dataDir, { MERLIN_LAB: '', DATABASE_URL: postgres.url });
  cleanUps.push(() => server.stop());
}, 600_000);
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

const killDeployer = () => process.kill(server.pidOf('deployer'), 'SIGKILL');

describe('on live devices', () => {
  let live, network;

  beforeAll(async () => {
    if (!canRun) return;
    live = await startLiveDiamond(server, cleanUps);
    network = live.network;
  });

  const actions = async () => (await network.get('/audit')).entries.map(({ action }) => action);

  /** The status, the bridges' own tables and real packets must all tell the same. */
  async function expectInForce(waypoint, shape = {}) {
    await network.until({ deployment: { step: null }, devices: { behind: [] }, ...shape });
    expect(await live.waypoint()).toBe(waypoint);
    await live.expectOneVersion();
    return live.crossed();
  }

  async function expectEnd(step, { id, from, to }) {
    const [state, waypoint] = isUndo(step) ? ['failed', from] : ['live', to];
    await network.until({ id, state }, `/deployments/${id}`);
    expect(await expectInForce(waypoint)).toEqual({ s2: false, s3: false, [waypoint]: true });
  }

  it.each(stepsAmong(STEPS, 'preparing', 'cleaning', 'switching-back'))(
    'ends in one version when the deployer is killed in %s',
    async (step) => {
      const held = await live.holdAt(step);
      killDeployer();
      live.thaw(held.holder);
      await expectEnd(step, held);
      const { entries } = await network.get('/audit');
      expect(entries.find(({ action }) => action === 'deployment.resumed')).toMatchObject({
        actor: 'deployer',
        deploymentId: held.id,
        text: expect.stringContaining(`${step}.`),
      });
    },
  );

  it.each(stepsAmong(STEPS, 'switching'))(
    'ends in one version when an agent is killed in %s',
    async (step) => {
      const held = await live.holdAt(step);
      await live.restart(held.holder);
      const { error } = await network.until({ step: null }, `/deployments/${held.id}`);
      // On a busy machine, an agent can take longer to start than an update waits for it.
      await expectEnd(error?.endsWith('Its agent is offline.') ? 'cleaning-back' : step, held);
    },
  );

  it.each(stepsAmong(STEPS.slice(0, 3), 'switching'))(
    'goes round a link that fails in %s, by the waypoint',
    async (step) => {
      const { holder, to: waypoint } = await live.holdAt(step);
      const downLinks = [linkOf('s1', waypoint)];
      await live.plain.setLink(downLinks[0], 'down');
      await network.until({ devices: { downLinks } });
      live.thaw(holder);
      const replanned = { live: { reason: 'failure', replan: { downLinks, cutOff: 0 } } };
      expect(await expectInForce(waypoint, replanned)).toEqual({ s2: true, s3: true });

      await live.plain.setLink(downLinks[0], 'up');
      await network.until({ devices: { downLinks: [] } });
      await live.deploy(waypoint);
    },
  );

  it('undoes an update whose agent stays away, and tells of each device', async () => {
    const events = await network.watch();
    const held = await live.holdAt('switching');
    await live.agents.s1.stop('SIGKILL');
    const { error } = await network.until({ step: 'switching-back' }, `/deployments/${held.id}`);
    expect(error).toBe('s1 failed\ns1: Its agent is offline.');
    await live.restart('s1');
    await expectEnd('switching-back', held);
    expect(events.rollout.flatMap(({ devices }) => devices)).toContainEqual(
      expect.objectContaining({ node: 's4', stage: 'switched' }),
    );
  });

  it('changes no path while a node may use a version that was undone', async () => {
    const { id, from } = await live.holdAt('switching');
    await live.revoke('s1');
    await network.until({ step: 'switching-back' }, `/deployments/${id}`);
    await live.plain.setLink(linkOf(from, 's4'), 'down');
    const error = expect.stringContaining('s1 may still use a version that was undone');
    await network.until({ deployment: { reason: 'failure', error } });
    await live.enrol('s1');
    await expectInForce(from, { live: { reason: 'failure' } });
    await live.plain.setLink(linkOf(from, 's4'), 'up');
    await network.until({ devices: { downLinks: [] } });
    await live.deploy(from);
  });

  it('reports a rule that was deleted by hand, and repairs it', async () => {
    const waypoint = await live.waypoint();
    const dump = await live.ofctl(waypoint, 'dump-flows', '--no-stats');
    const [, table, match] = /(table=\d+), (priority=\S+) actions=.*output/.exec(dump);
    await live.ofctl(waypoint, 'del-flows', '--strict', `${table},${match}`);
    await expect(live.expectOneVersion()).rejects.toThrow();

    await live.post('drift/check');
    const missing = { node: waypoint, differences: [{ part: 'rules', kind: 'missing' }] };
    await network.until({ devices: { drift: { nodes: [missing] }, driftRequest: null } });
    await live.post('drift/repair');
    await network.until({ devices: { drift: { nodes: [] }, driftRequest: null } });
    await expectInForce(waypoint);
    expect((await actions())[0]).toBe('drift.repaired');
  });

  it('runs two deploys at once in order, and returns to an earlier one', async () => {
    await Promise.all([live.request('s2'), live.request('s3')]);
    const [last, earlier] = (await network.get('/deployments')).deployments;
    await network.until({ live: { id: last.id } });
    const { id } = await live.post(`deployments/${earlier.id}/return`);
    await network.until({ live: { id, compilationId: earlier.compilationId } });
    await expectInForce(await live.waypoint());
    const { entries } = await network.get('/audit');
    const done = entries.filter(({ action }) => action === 'deployment.live').slice(0, 3);
    expect(done.map(({ deploymentId }) => deploymentId)).toEqual([id, last.id, earlier.id]);
  });

  it('is withdrawn while it waits for an agent, and empties that node when it is back', async () => {
    const refusal = async () => (await server.request('DELETE', network.path)).body.error.message;
    expect(await refusal()).toContain('Withdraw it');
    const { id } = await live.holdAt('switching');
    await live.revoke('s1');
    await network.until({ step: 'switching-back' }, `/deployments/${id}`);
    await live.post('withdraw');
    const withdrawn = { live: null, deployment: { state: 'withdrawn' } };
    await network.until({ ...withdrawn, devices: { behind: [{ node: 's1' }] } });
    expect(await refusal()).toContain('may still be on s1');

    killDeployer();
    await live.enrol('s1');
    await network.until({ devices: { behind: [], drift: null } });
    await live.expectOneVersion();
    expect(await database().deploymentVersion.count()).toBe(0);
    await server.call('DELETE', network.path);
  });
});

const descendantsOf = (parent) =>
  childrenOf(parent).flatMap(({ pid }) => [pid, ...descendantsOf(pid)]);

it('brings a lab back, with its cut link, after its deployer is killed, and removes it at shutdown', async () => {
  await eventually(async () => {
    expect((await server.call('GET', 'capabilities')).defaultTarget).toBe('lab');
  });
  const network = await server.createNetwork({ topology: WITH_DETOUR, policy: POLICY });
  await network.deploy('lab');
  await network.send({ ...WEB, rateBps: 5e6 });
  await server.call('PUT', `${network.path}/links/2`, { up: false });
  const { live } = await network.until({ live: { replan: { downLinks: [2], moved: 1 } } });
  expect((await network.delivers('web', 5e6)).simulated).toBe(false);

  for (const end of [killDeployer, server.stop]) {
    await network.delivers('web', 5e6);
    expect(await network.get()).toMatchObject({ live, devices: { downLinks: [2] } });
    const lab = descendantsOf(server.pidOf('deployer'));
    expect(lab.length).toBeGreaterThan(2);
    await end();
    await eventually(() => expect(lab.filter(isRunning)).toEqual([]));
  }
});
