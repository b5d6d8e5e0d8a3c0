import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { createSimulator } from '@/lib/deploy/simulator';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { listAudit } from '@/lib/store/audit';
import { requestCompilation } from '@/lib/store/compilations';
import { claimJob, finishJob } from '@/lib/store/compile-jobs';
import { requestDeployment } from '@/lib/store/deployment-requests';
import { pack } from '@/lib/store/documents';
import { createNetwork, getNetwork } from '@/lib/store/networks';
import { Ownership } from '@/lib/store/ownership';
import { savePolicy } from '@/lib/store/revisions';
import { Rollouts } from '@/lib/store/rollouts';
import { WarmThreads } from '../../compile/warm-threads';
import { shareDatabase } from '../../testing/database';
import { build, eventually } from '../../testing/processes';
import { Gate } from '../gate';
import { NetworkDriver } from '../network-driver';

const WATCHED = ['setNode', 'readCounters', 'startTraffic', 'close'];

/** The database and the threads of a deployer, for all the tests of a file. */
export function shareServices() {
  const services = { gate: new Gate(), threads: new WarmThreads(1) };
  beforeAll(() => build('node'));
  shareDatabase();
  afterAll(() => services.threads.stop());
  return services;
}

/** A live network whose driver the test steps, on simulators that are watched and can be made to fail. */
export async function liveNetwork(services, topology, policy) {
  const { id } = await createNetwork({ name: 'test', topology, policy });
  const made = [];
  const create = vi.fn(async (_, topology) => {
    const target = createSimulator(topology);
    for (const name of WATCHED) vi.spyOn(target, name);
    made.push(target);
    return target;
  });

  /** A new owner, as after a crash. */
  async function takeOver() {
    const owner = await Ownership.claim(id);
    const driver = new NetworkDriver({
      events: { to: () => ({ emit() {} }) },
      ...services,
      targets: { create },
      signal: new AbortController().signal,
      owner,
      rollouts: new Rollouts(owner),
      wake() {},
    });
    onTestFinished(() => driver.close());
    return driver;
  }
  const driver = await takeOver();

  /** `corrupt` gives what is stored in place of the configs, beside a report that says they passed. */
  async function request(text?, corrupt = pack) {
    if (text) await savePolicy(id, text, (await getNetwork(id)).policy.revision);
    const options = { objective: 'shortest', timeLimitSeconds: 10, gap: 0.01 };
    const job = await claimJob((await requestCompilation(id, options)).id);
    const { topology, policy } = await getNetwork(id);
    const { report, plan, configs } = await compilePolicy(policy.text, topology.topology, options);
    const output = { plan: pack(plan), configs: corrupt(configs) };
    await finishJob(job, { report: pack(report), output });
    return requestDeployment(id, { compilationId: job.id, target: 'simulator' });
  }

  async function deploy(text?, corrupt?) {
    await request(text, corrupt);
    await driver.reconcile();
    return getNetwork(id);
  }

  const until = (shape, stepped = driver) =>
    eventually(async () => {
      stepped.notify();
      await stepped.reconcile();
      const network = await getNetwork(id);
      expect(network).toMatchObject(shape);
      return network;
    });
  const actions = async () => (await listAudit(id)).entries.map(({ action }) => action).reverse();

  const { live } = await deploy();
  made[0].setNode.mockClear();
  return { id, live, made, create, driver, takeOver, request, deploy, until, actions };
}
