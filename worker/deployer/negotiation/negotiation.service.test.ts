import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { delegationRoom } from '@/lib/api/delegations';
import { createSimulator } from '@/lib/deploy/simulator';
import { listAllocations, saveAllocations } from '@/lib/store/allocations';
import { database } from '@/lib/store/database';
import { submitRefinement } from '@/lib/store/delegation-requests';
import { requestDriftWork } from '@/lib/store/device-status';
import { getNetwork } from '@/lib/store/networks';
import { savePolicy } from '@/lib/store/revisions';
import { eventually } from '../../testing/processes';
import {
  CAPPED,
  ipOf,
  M,
  negotiatingNetwork,
  SENDERS,
  TOPOLOGY,
  UP,
  upload,
  useBackEnd,
} from '../testing/negotiating';

vi.mock('@/lib/api/log', () => ({ log: { error() {}, warn() {} } }));

const services = useBackEnd();
const from = (host) => `${UP} and ip.src = ${ipOf(host)}`;
const never = () => new Promise(() => {});

/** On a simulator whose clock moves a second at each tick, with uploads of 10, 40 and 40 Mbit/s. */
async function simulated(options = {}) {
  let now = Date.now();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now);
  const devices = createSimulator(TOPOLOGY, () => now);
  const waitASecond = () => (now += 1000);
  const network = await negotiatingNetwork(services, devices, { ...options, waitASecond });
  onTestFinished(async () => {
    clock.mockRestore();
    await network.close();
    for (const peak of Object.values(network.watch.peak)) {
      expect(peak).toBeLessThanOrEqual(60 * M);
      expect(peak).toBeGreaterThan(58 * M);
    }
  });
  await Promise.all(
    [10, 40, 40].map((mbps, at) => devices.startTraffic(upload(SENDERS[at], mbps))),
  );

  const until = (shape) =>
    eventually(async () => {
      await network.reconcile();
      expect(await getNetwork(network.id)).toMatchObject(shape);
    });
  async function expectNoDrift() {
    await until({ devices: { behind: [] } });
    await requestDriftWork(network.id, 'check');
    await until({ devices: { drift: { nodes: [] }, driftRequest: null } });
  }
  return Object.assign(network, { devices, until, expectNoDrift });
}

/** It stands for live devices, and has settled at 10, 25 and 25. */
async function declared() {
  const network = await simulated({ kind: 'live' });
  await network.deploy();
  await network.setStance({ scheme: 'max-min' });
  await network.declare(10, 40, 40);
  await network.tick();
  expect(await network.tick()).toEqual([10, 25, 25]);
  return network;
}

it('leaves a network alone until it has a scheme, and puts its even split back after', async () => {
  const network = await simulated();
  await network.deploy();
  const { changes } = network.watch;
  for (let second = 0; second < 3; second++) await network.tick();
  expect([network.watch.changes, network.last('allocation')]).toEqual([changes, undefined]);

  await network.setStance({ scheme: 'max-min' });
  await network.within5Steps((caps) => expect(caps).toEqual([11, 24.5, 24.5]));
  const settled = network.watch.changes;
  await network.tick();
  expect(network.watch.changes).toBe(settled);
  expect(network.last('allocation')).toMatchObject({
    simulated: true,
    nodes: [{ shareBps: 60 * M, allocatedBps: 60 * M, usedBps: 59 * M, scheme: 'max-min' }],
  });
  await network.setStance({ scheme: 'fixed' });
  expect(network.caps()).toEqual([20, 20, 20]);
  expect(await database().deployment.count({ where: { networkId: network.id } })).toBe(1);
});

it('lends among three tenants with consent, and shows each only its own part', async () => {
  const network = await simulated();
  const ids = [];
  for (const host of SENDERS) ids.push(await network.delegate(`of-${host}`, from(host), 1 / 3));
  const nested = await network.delegate('nested', from('h2'), 1, ids[1]);
  await network.deploy();
  await network.setStance({ scheme: 'max-min' });
  const rounded = (caps) => caps.map((mbps) => Math.round(10 * mbps) / 10);
  const settlesAt = (...wanted) =>
    network.within5Steps((caps) => expect(rounded(caps)).toEqual(wanted));
  for (let second = 0; second < 3; second++) await settlesAt(20, 20, 20);

  for (const id of [...ids, nested]) await network.setStance({ lends: true }, id);
  await settlesAt(11, 24.5, 24.5);
  await network.devices.stopTraffic('h3');
  await settlesAt(11, 44, 5);
  await network.devices.startTraffic(upload('h3', 40));
  await settlesAt(11, 24.5, 24.5);
  await network.tick();

  const sample = network.last('allocation', delegationRoom(ids[1]));
  expect(sample.nodes).toMatchObject([
    { delegationId: ids[1], members: [{ name: 'nested', demandBps: 60 * M }] },
    { delegationId: nested, members: [{ src: 'h2', declared: false }] },
  ]);
  expect(sample.nodes[0].usedBps).toBeCloseTo(24.5 * M, -3);
  expect((await listAllocations(network.id, ids[1], {})).samples.at(-1)).toEqual(sample);
  expect(network.last('allocation').nodes).toHaveLength(5);

  await network.setStance({ lends: false }, ids[0]);
  expect(rounded(network.caps())).toEqual([20, 20, 20]);
});

it('shows the share of a tenant that has handed all its packets on, some of them uncapped', async () => {
  const network = await simulated();
  const id = await network.delegate('upper', `ip.src = ${ipOf('h1')}`, 0.01);
  await network.delegate('lower', 'true', 0.5, id);
  await network.deploy();
  await network.tick();
  await network.tick();
  const shares = network.last('allocation').nodes.map(({ shareBps }) => shareBps / M);
  expect(shares).toEqual([60, 0.6, 0.3]);
});

it("installs a tenant's new guarantees with no deployment, and keeps them through a failover", async () => {
  const policy = `${CAPPED} and min(up, 30Mbps)`;
  const network = await simulated({ policy });
  const id = await network.delegate('red', from('h1'), 1 / 3);
  const refine = (baseRevision, min, max) => {
    const text = `[ mine : ${from('h1')} -> .* ], min(mine, ${min}Mbps) and max(mine, ${max}Mbps)`;
    return submitRefinement(id, { text, baseRevision });
  };
  await refine(0, 2, 19);
  await network.deploy();
  const { live } = await getNetwork(network.id);

  expect(await refine(1, 7, 8)).toMatchObject({ change: 'rates' });
  await network.settle();
  expect(network.caps()[0]).toBe(8);
  async function expectInForce() {
    await network.tick();
    await network.tick();
    const { classes, queues } = network.last('sample');
    expect(classes.find(({ src }) => src === 'h1')).toMatchObject({ minBps: 7 * M, maxBps: 8 * M });
    const own = queues.filter(({ statement }) => statement === 'red/mine');
    expect(new Set(own.map(({ minBps }) => minBps))).toEqual(new Set([7 * M]));
    await network.expectNoDrift();
  }
  await expectInForce();
  expect((await getNetwork(network.id)).deployment.id).toBe(live.id);

  const touched = new Set();
  network.intercept = (node, set) => touched.add(node) && set();
  await network.devices.setLink('s1', 's2', 'down');
  await network.until({ live: { reason: 'failure' } });
  await expectInForce();
  expect([...touched].sort()).toEqual(['s1', 's2', 's3']);
  await network.takeOver();
  await network.reconcile();
  await expectInForce();
});

describe('the caps keep to their sum', () => {
  it('and no shaper is above its meter, which would drop what it lets through', async () => {
    const network = await declared();
    const calls = [];
    network.intercept = async (node, set) => {
      calls.push(node);
      await set();
      calls.push(node);
    };
    await network.declare(10, 40, 10);
    await network.reconcile();
    expect(calls.join(' ')).toBe('h3 h3 s2 s2 s1 s1 h2 h2');

    // Each change refills the meters, so another waits for the next sample.
    await network.declare(10, 10, 40);
    await network.reconcile();
    expect(network.caps()).toEqual([10, 40, 10]);
    expect(await network.tick()).toEqual([10, 10, 40]);
  });

  it('when the deployer dies at any call of a step', async () => {
    const network = await declared();
    // Each of these steps lowers h2 or h3 and a meter, and then raises a meter and the other host.
    for (const nth of [1, 2, 3, 4]) {
      const [demands, next] =
        nth % 2
          ? [
              [10, 10, 40],
              [10, 40, 10],
            ]
          : [
              [10, 40, 10],
              [10, 10, 40],
            ];
      await network.declare(...demands);
      await network.tick();
      let calls = 0;
      const died = new Promise((resolve) => {
        network.intercept = async (node, set) => {
          if (++calls <= nth) await set();
          if (calls >= nth) await Promise.all([resolve(), never()]);
        };
      });
      await network.declare(...next);
      void network.reconcile();
      await died;

      // The next owner is asked for the opposite, so it must not trust the step to have ended.
      network.intercept = (node, set) => set();
      await network.declare(...demands);
      await network.takeOver();
      await network.until({ devices: { behind: [] } });
      expect(await network.tick(), `call ${nth}`).toEqual(demands);
      await network.expectNoDrift();
    }
  });

  it('when a node fails to lower, and the other senders go on without it', async () => {
    const network = await declared();
    network.intercept = (node, set) => (node === 'h3' ? Promise.reject(new Error('away')) : set());
    await network.declare(10, 50, 0);
    await network.reconcile();
    expect(network.caps()).toEqual([10, 25, 25]);
    expect((await getNetwork(network.id)).devices.behind).toEqual([
      { node: 'h3', message: 'away' },
    ]);
    await network.declare(5, 50, 0);
    expect(await network.tick()).toEqual([5, 30, 25]);

    network.intercept = (node, set) => set();
    await network.devices.setLink('s1', 's3', 'up');
    await network.expectNoDrift();
    expect(await network.tick()).toEqual([5, 50, 5]);
  });

  it('when a link fails under a step that waits for a node', async () => {
    const network = await declared();
    let answer;
    const answered = new Promise((resolve) => (answer = resolve));
    network.intercept = async (node, set) => {
      if (node !== 'h3') return set();
      await network.devices.setLink('s1', 's2', 'down');
      await answered;
      return set();
    };
    await network.declare(10, 40, 10);
    await network.until({ live: { reason: 'failure' }, devices: { behind: [{ node: 'h3' }] } });
    expect(network.caps()).toEqual([10, 25, 25]);
    answer();
    await network.expectNoDrift();
    expect(await network.tick()).toEqual([10, 40, 10]);
  });

  it('when a sender is cut off and comes back, and under a deployment of a lower cap', async () => {
    const network = await declared();
    await network.declare();
    await network.devices.setLink('h3', 's2', 'down');
    // With no link, its shaper lets nothing through, so it counts for nothing.
    await network.watch.during('h3', {}, () => {});
    await network.until({ live: { reason: 'failure' } });
    await network.within5Steps((caps) => expect(caps).toEqual([11, 44, 0]));
    await network.devices.setLink('h3', 's2', 'up');
    await network.until({ live: { reason: 'recovery' } });
    await network.within5Steps((caps) => expect(caps).toEqual([11, 24.5, 24.5]));

    await savePolicy(network.id, CAPPED.replace('60Mbps', '45Mbps'), 1);
    await network.deploy();
    await network.within5Steps((caps) => expect(caps).toEqual([11, 17, 17]));
    await network.expectNoDrift();
  });
});

it('keeps five minutes of allocations, and less of a large tree', async () => {
  const network = await simulated();
  await network.deploy();
  const save = (second, count) => {
    const nodes = [{ delegationId: null, members: Array(count).fill({ kind: 'sender' }) }];
    return saveAllocations(network.id, { at: 1000 * second, simulated: true, nodes });
  };
  const kept = async () =>
    (await listAllocations(network.id, null, { since: 0 })).samples.map(({ at }) => at / 1000);
  for (const second of [1, 2, 301]) await save(second, 1);
  expect(await kept()).toEqual([2, 301]);
  for (const second of [302, 303, 304]) await save(second, 40_000);
  expect(await kept()).toEqual([303, 304]);
});
