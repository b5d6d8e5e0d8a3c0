import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { checkTopology } from '@/lib/api/check-topology';
import { createSimulator } from '@/lib/deploy/simulator';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { requestCompilation } from '@/lib/store/compilations';
import { claimJob, finishJob } from '@/lib/store/compile-jobs';
import { requestDeployment, requestWithdrawal } from '@/lib/store/deployments';
import { pack } from '@/lib/store/documents';
import { startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { migrate } from '@/lib/store/migrate';
import { createNetwork, deleteNetwork, getNetwork } from '@/lib/store/networks';
import { saveTopology } from '@/lib/store/revisions';
import { addTraffic } from '@/lib/store/traffic';
import { MIGRATIONS_DIR } from '../paths';
import { FLOOD, TOPOLOGY, WEB } from '../testing/networks';
import { temporaryFolder } from '../testing/processes';
import { NetworkDriver } from './network-driver';

vi.mock('@/lib/api/log', () => ({ log: { error() {}, warn() {} } }));

const dataDir = temporaryFolder(afterAll);
let postgres;

beforeAll(async () => {
  postgres = await startEmbeddedPostgres(dataDir);
  vi.stubEnv('DATABASE_URL', postgres.url);
  await migrate(postgres.url, MIGRATIONS_DIR);
});
afterAll(() => postgres?.close());

/** A live network with two flows, on simulators whose calls are watched and can be made to fail. */
async function liveNetwork() {
  const policy = '[ all : true -> .* ]';
  const { id } = await createNetwork({ name: 'test', topology: checkTopology(TOPOLOGY), policy });
  const made = [];
  const create = vi.fn(async (_, topology) => {
    const target = createSimulator(topology);
    for (const name of ['apply', 'readCounters', 'startTraffic', 'close']) vi.spyOn(target, name);
    made.push(target);
    return target;
  });
  const driver = new NetworkDriver(id, { create }, { to: () => ({ emit() {} }) });

  /** `corrupt` gives what is stored in place of the configs, beside a report that says they passed. */
  async function deploy(corrupt = pack) {
    const options = { objective: 'shortest', timeLimitSeconds: 10, gap: 0.01 };
    const job = await claimJob((await requestCompilation(id, options)).id);
    const { topology } = (await getNetwork(id)).topology;
    const { report, plan, configs } = await compilePolicy(policy, topology, options);
    const output = { plan: pack(plan), configs: corrupt(configs) };
    await finishJob(job, { report: pack(report), output });
    await requestDeployment(id, { compilationId: job.id, target: 'simulator' });
    await driver.reconcile();
    return getNetwork(id);
  }

  const { live } = await deploy();
  await addTraffic(id, WEB);
  await addTraffic(id, FLOOD);
  await driver.reconcile();
  return { id, live, made, create, driver, deploy };
}

const withoutH2 = checkTopology({
  version: 1,
  nodes: TOPOLOGY.nodes.filter(({ name }) => name !== 'h2'),
  links: TOPOLOGY.links.filter(({ a }) => a !== 'h2'),
});

it('redeploys in place, with the traffic running', async () => {
  const { live, made, deploy } = await liveNetwork();
  expect((await deploy()).live.id).not.toBe(live.id);
  expect(made).toHaveLength(1);
  expect(made[0].apply).toHaveBeenCalledTimes(2);
  expect(made[0].startTraffic).toHaveBeenCalledTimes(2);
});

it('moves to a new target for a new topology, with the traffic that still has its hosts', async () => {
  const { id, made, deploy } = await liveNetwork();
  await saveTopology(id, withoutH2, 1);
  expect(await deploy()).toMatchObject({
    live: { topologyRevision: 2 },
    traffic: [{ state: 'running' }, { state: 'failed', error: expect.stringContaining('"h2"') }],
  });
  expect(made[0].close).toHaveBeenCalledOnce();
  expect(made[1].startTraffic).toHaveBeenCalledOnce();
});

it('applies no stored configs that fail the check, and shows the packet', async () => {
  const { live, made, deploy } = await liveNetwork();
  const withoutDelivery = (configs) => {
    const isKept = ({ counts }) => counts?.as !== 'delivered';
    const bridges = configs.bridges.map((one) => ({ ...one, rules: one.rules.filter(isKept) }));
    return pack({ ...configs, bridges });
  };
  const network = await deploy(withoutDelivery);
  expect(network).toMatchObject({ live, deployment: { state: 'failed' } });
  expect(network.deployment.error).toMatch(
    /^the configs failed the check.*\nall: a packet is lost.*\nh\d sends eth.src = .*\nit goes h\d → s\d/,
  );
  expect(await deploy((configs) => pack(configs).slice(0, 50))).toMatchObject({
    live,
    deployment: { state: 'failed', error: expect.stringContaining('could not be checked') },
  });
  expect(made[0].apply).toHaveBeenCalledOnce();
});

it('puts the earlier configs back when new ones are refused', async () => {
  const { live, made, deploy } = await liveNetwork();
  made[0].apply.mockRejectedValueOnce(new Error('table full'));
  expect(await deploy()).toMatchObject({
    live,
    deployment: { state: 'failed', error: 'table full' },
  });
  const [first, , third] = made[0].apply.mock.calls;
  expect(third[0]).toBe(first[0]);
});

it('rebuilds the earlier deployment when its configs cannot be put back', async () => {
  const { live, made, deploy } = await liveNetwork();
  made[0].apply.mockRejectedValue(new Error('switch gone'));
  expect(await deploy()).toMatchObject({ live, deployment: { state: 'failed' } });
  expect(made[0].close).toHaveBeenCalledOnce();
  expect(made[1].startTraffic).toHaveBeenCalledTimes(2);
});

it('keeps the old target when a new one cannot be made', async () => {
  const { id, live, made, create, deploy } = await liveNetwork();
  await saveTopology(id, withoutH2, 1);
  create.mockRejectedValueOnce(new Error('no room'));
  expect(await deploy()).toMatchObject({ live, deployment: { state: 'failed', error: 'no room' } });
  expect(made[0].close).not.toHaveBeenCalled();
});

it('replaces a target that has stopped answering', async () => {
  const { made, driver } = await liveNetwork();
  made[0].readCounters.mockRejectedValue(new Error('gone'));
  for (let second = 0; second < 5; second++) await driver.sample();
  await driver.reconcile();
  expect(made[1].startTraffic).toHaveBeenCalledTimes(2);
});

it('obeys a withdrawal that arrives in the middle of a deployment', async () => {
  const { id, made, deploy } = await liveNetwork();
  made[0].apply.mockImplementationOnce(() => requestWithdrawal(id));
  expect(await deploy()).toMatchObject({ live: null, deployment: { state: 'withdrawn' } });
  expect(made[0].close).toHaveBeenCalledOnce();
});

it('closes the target of a deleted network', async () => {
  const { id, made, driver } = await liveNetwork();
  await deleteNetwork(id);
  await driver.sample();
  expect(await driver.reconcile()).toBe(false);
  expect(made[0].close).toHaveBeenCalledOnce();
});
