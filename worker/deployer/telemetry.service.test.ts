import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { checkTopology } from '@/lib/api/check-topology';
import { clearAlerts, listAlerts, raiseAlerts } from '@/lib/store/alerts';
import { database } from '@/lib/store/database';
import { requestWithdrawal } from '@/lib/store/deployment-requests';
import { requestLinkState } from '@/lib/store/device-status';
import { createNetwork } from '@/lib/store/networks';
import { listSamples, saveSample } from '@/lib/store/samples';
import { addTraffic } from '@/lib/store/traffic';
import { POLICY, WEB, WITH_DETOUR } from '../testing/networks';
import { liveNetwork, shareServices } from './testing/in-process';

const services = shareServices();

const emptyNetwork = async () =>
  (await createNetwork({ name: 'n', topology: { version: 1, nodes: [], links: [] }, policy: '' }))
    .id;

const START = Date.UTC(2030, 0, 1);
const time = (second) => START + 1000 * second;
const sampleAt = (second, abBps, functions = []) => ({
  at: time(second),
  seconds: 1,
  topologyRevision: 1,
  simulated: false,
  statements: [],
  classes: [],
  queues: [],
  links: [{ abBps, baBps: 0, abDropBps: 0, baDropBps: 0 }],
  functions,
  partial: [],
});

async function rowsOf(networkId) {
  const counts = [1, 10, 60].map((step) => database().sample.count({ where: { networkId, step } }));
  return Promise.all(counts);
}

it('merges what is old, keeps gaps, and answers at the finest resolution that reaches', async () => {
  const id = await emptyNetwork();
  const history = async (since, until) => {
    const range = { since: time(since), until: time(until) };
    const { stepSeconds, samples } = await listSamples(id, range);
    return [stepSeconds, samples.map(({ at, links }) => [(at - START) / 1000, links[0].abBps])];
  };
  for (const [second, bps] of [
    [1, 10],
    [2, 30],
    [15, 50],
    [61, 7],
    [62, null],
    [75, 9],
    [200, 1],
  ]) {
    await saveSample(id, sampleAt(second, bps));
  }
  expect(await history(1, 15)).toEqual([
    1,
    [
      [2, 30],
      [15, 50],
    ],
  ]);

  await saveSample(id, sampleAt(1000, 2));
  expect(await history(0, 100)).toEqual([
    10,
    [
      [10, 20],
      [20, 50],
      [70, null],
      [80, 9],
    ],
  ]);
  expect(await history(900, 1000)).toEqual([1, [[1000, 2]]]);

  await saveSample(id, sampleAt(9000, 3));
  expect(await history(0, 9000)).toEqual([
    60,
    [
      [60, 30],
      [120, null],
      [240, 1],
      [1020, 2],
      [9000, 3],
    ],
  ]);
  await saveSample(id, sampleAt(4 * 24 * 3600, 4));
  expect(await rowsOf(id)).toEqual([1, 1, 1]);
});

it('keeps fewer samples of a large network', async () => {
  const id = await emptyNetwork();
  const functions = Array(11_999).fill(0);
  for (let second = 1; second <= 30; second++) await saveSample(id, sampleAt(second, 1, functions));
  expect(await rowsOf(id)).toEqual([300_000 / 12_000, 3, 0]);
});

it('keeps every open alert, and the last 200 that ended', async () => {
  const id = await emptyNetwork();
  const facts = Array.from({ length: 230 }, (_, index) => ({ statement: `\0${index}` }));
  const raised = await raiseAlerts(id, facts);
  await clearAlerts(
    id,
    raised.slice(1).map((alert) => alert.id),
  );
  const alerts = await listAlerts(id);
  expect(alerts).toHaveLength(201);
  expect(alerts.slice(0, 2)).toMatchObject([
    { statement: '\x000', clearedAt: null },
    { statement: '\x00229' },
  ]);
});

it('raises an alert for a guarantee that a failure took, and clears it when that ends', async () => {
  const links = WITH_DETOUR.links.map((link) =>
    link.b === 's3' ? { ...link, capacityBps: 10e6 } : link,
  );
  const heard = [];
  const emit = (name, event) => name === 'alert' && heard.push(event.alert);
  const network = await liveNetwork(
    { ...services, events: { to: () => ({ emit }) } },
    checkTopology({ ...WITH_DETOUR, links }),
    POLICY,
  );
  const { id, driver, made } = network;
  async function alertsAfter(samples) {
    for (let taken = 0; taken < samples; taken++) await sleep(5).then(() => driver.sample());
    return listAlerts(id);
  }
  const flow = await addTraffic(id, WEB);
  await driver.reconcile();
  expect(await alertsAfter(5)).toEqual([]);

  await requestLinkState(id, 2, false);
  await network.until({ live: { replan: { unguaranteed: 1 } } });
  const open = {
    statement: 'web',
    cause: 'congestion',
    promisedBps: 16e6,
    deliveredBps: 10e6,
    simulated: true,
    clearedAt: null,
  };
  expect(await alertsAfter(5)).toMatchObject([open]);

  await made[0].stopTraffic(flow.id);
  const ended = { ...open, clearedAt: expect.any(String) };
  expect(await alertsAfter(7)).toMatchObject([ended]);
  expect(heard).toMatchObject([open, ended]);

  await made[0].startTraffic(flow);
  expect(await alertsAfter(5)).toMatchObject([open, ended]);
  await requestWithdrawal(id);
  await driver.reconcile();
  expect(await listAlerts(id)).toMatchObject([ended, ended]);
});
