import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { meterIdInConfig } from '@/lib/deploy/drivers/ovs/meters';
import { shaperOfClass } from '@/lib/devices/render/linux/shapers';
import { createLab } from '@/lib/lab';
import { HOST_INTERFACE } from '@/lib/lab/names';
import { requireLab, run, uniqueName } from '@/lib/lab/testing/harness';
import {
  CapWatch,
  M,
  negotiatingNetwork,
  TOPOLOGY,
  upload,
  useBackEnd,
} from '../testing/negotiating';

const canRun = await requireLab();
const services = canRun && useBackEnd();
let lab, network;

const UNITS = { '': 1, K: 1e3, M: 1e6 };

/** As `tc` and `ovs-ofctl` print them. */
async function readBack(node) {
  const isHost = node.startsWith('h');
  const argv = isHost
    ? ['tc', 'class', 'show', 'dev', HOST_INTERFACE]
    : ['sh', '-c', 'ovs-ofctl -O OpenFlow13 dump-meters "$MERLIN_BRIDGE"'];
  const { status, stdout, stderr } = await run(lab.commandOn(node, argv));
  expect(status, stderr).toBe(0);
  const shapers = Array.from(
    stdout.matchAll(/^class htb \w+:(\w+) .* ceil (\d+)([KM]?)bit/gm),
    ([, minor, digits, unit]) => [shaperOfClass(parseInt(minor, 16)), digits * UNITS[unit]],
  );
  const meters = Array.from(stdout.matchAll(/meter=(\d+)[^]*?rate=(\d+)/g), ([, id, kbps]) => [
    meterIdInConfig(Number(id)),
    1000 * kbps,
  ]);
  return { shapers: new Map(shapers.filter(([id]) => id > 0)), meters: new Map(meters) };
}

beforeAll(async () => {
  if (!canRun) return;
  lab = await createLab(uniqueName(), TOPOLOGY);
  let sampledAt = 0;
  // Reading back slows a step, and the caps that it sets must have time to show.
  const waitASecond = async () => {
    await sleep(Math.max(750, sampledAt + 1000 - performance.now()));
    sampledAt = performance.now();
  };
  network = await negotiatingNetwork(services, lab, { watch: new CapWatch(readBack), waitASecond });
  await network.deploy();
  for (const flow of [upload('h1', 10), upload('h2', 40), upload('h3', 40)]) {
    await lab.startTraffic(flow);
  }
});
afterAll(async () => {
  await network?.close();
  await lab?.close();
});
afterEach(() => {
  if (canRun) expect(network.watch.peak).toEqual({ shapers: 60 * M, meters: 60 * M });
});

const used = () => network.last('allocation').nodes[0].members.map(({ usedBps }) => usedBps / M);

function expectNear(found, wanted, mbps) {
  const errors = found.map((one, index) => Math.abs(one - wanted[index]));
  expect(Math.max(...errors), `${found} against ${wanted}`).toBeLessThanOrEqual(mbps);
}

it('settles measured demands of 10, 40 and 40 near 10, 25 and 25', async () => {
  expect(await network.tick()).toEqual([20, 20, 20]);
  await network.setStance({ scheme: 'max-min' });
  await network.within5Steps((caps) => {
    expectNear(caps, [10, 25, 25], 2);
    expectNear(used(), [10, 25, 25], 3);
  });
  expect(network.last('allocation').simulated).toBe(false);
});

it('moves the cap of a sender that stops to one that wants it', async () => {
  await lab.stopTraffic('h3');
  await network.within5Steps(([, second]) => {
    expect(second).toBeGreaterThan(40);
    expectNear(used(), [10, 40, 0], 5);
  });
});

it('gives declared demands exactly their fair shares, in the step that follows', async () => {
  await lab.startTraffic(upload('h3', 40));
  await network.declare(10, 40, 0);
  await network.reconcile();
  expect(network.caps()).toEqual([10, 40, 10]);
  await network.tick();
  await network.declare(10, 40, 40);
  await network.reconcile();
  expect(network.caps()).toEqual([10, 25, 25]);
  await network.within5Steps(() => expectNear(used(), [10, 25, 25], 3));
});

it('draws a sawtooth under AIMD, which TCP follows and no meter cuts', async () => {
  const shape = [];
  async function follow(step) {
    const before = network.caps()[1];
    await step();
    const change = network.caps()[1] / before;
    shape.push(change < 0.7 ? '\\' : change > 1.02 ? '/' : '-');
  }
  await network.tick();
  await network.declare();
  await follow(() => network.setStance({ scheme: 'aimd' }));
  const seconds = [];
  while (shape.filter((one) => one === '\\').length < 2 && seconds.length < 20) {
    await follow(network.tick);
    const { statements, classes } = network.last('sample');
    const { allocatedBps, members } = network.last('allocation').nodes[0];
    seconds.push({ allocatedBps, ...statements.find(({ name }) => name === 'up') });
    expect(classes.find(({ src }) => src === 'h2').maxBps).toBe(members[1].allocatedBps);
  }
  expect(shape.join('')).toMatch(/\\(-?\/){3,}-*\\$/);

  const total = (figure) => seconds.reduce((all, second) => all + second[figure], 0);
  expect(seconds.flatMap((one) => [one.deliveredBps, one.policyDropBps])).not.toContain(null);
  expect(total('deliveredBps')).toBeGreaterThan(0.8 * total('allocatedBps'));
  expect(total('policyDropBps')).toBeLessThan(total('deliveredBps') / 200);
});
