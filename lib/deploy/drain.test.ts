import { expect, onTestFinished, test, vi } from 'vitest';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { renumber } from '@/lib/update/renumber';
import { stageUpdate } from '@/lib/update/stages';
import { NOTHING } from '@/lib/update/version';
import { drain, DRAIN_CEILING_MS } from './drain';
import { createSimulator } from './simulator';
import { setEveryNode } from './testing/set-every-node';

vi.mock('node:timers/promises', () => ({
  setTimeout: (ms, value, { signal }) =>
    new Promise((resolve, reject) => {
      setTimeout(() => {
        signal.removeEventListener('abort', reject);
        resolve(value);
      }, ms);
      signal.addEventListener('abort', reject);
    }),
}));

const topology = sketch('h1-s1-s2-s4-h2 s1-s3-s4');

async function through(node, running) {
  const { configs } = await compileText(`[ x : udp.dst = 9 -> .* ${node} .* ]`, topology);
  return renumber(running, { topology, configs });
}

const old = await through('s2', NOTHING);
const update = stageUpdate(old, await through('s3', old));

async function startFlow() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const target = createSimulator(topology, () => Date.now());
  await setEveryNode(target, topology, old.configs);
  await target.startTraffic({
    id: '',
    src: 'h1',
    dst: 'h2',
    protocol: 'udp',
    port: 9,
    rateBps: 1e7,
  });
  const reach = (stage) =>
    Promise.all(update.nodes.map(({ node, states }) => target.setNode(node, states[stage])));
  return { target, reach };
}

test('a drain lasts for as long as the rules that are to go count packets', async () => {
  const { target, reach } = await startFlow();
  await reach('prepared');
  let drained;
  void drain(target, update, 'new').then((result) => (drained = result));
  await vi.advanceTimersByTimeAsync(1000);
  expect(drained).toBeUndefined();
  await reach('switched');
  await vi.advanceTimersByTimeAsync(250);
  expect(drained).toBe(true);
});

test.for([
  ['packets keep coming', (target) => target],
  ['a node fails to count', () => ({ countPackets: () => Promise.reject(new Error('away')) })],
  ['a node never answers', () => ({ countPackets: () => new Promise(() => {}) })],
])('a drain back ends at its ceiling when %s', async ([, devicesOf]) => {
  const { target, reach } = await startFlow();
  await reach('switched');
  const draining = drain(devicesOf(target), update, 'old');
  await vi.advanceTimersByTimeAsync(DRAIN_CEILING_MS);
  expect(await draining).toBe(false);
});
