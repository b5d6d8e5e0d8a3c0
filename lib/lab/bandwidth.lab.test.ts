import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { requireLab, startLab, topologyOf } from './testing/harness';

await requireLab();

const STATEMENTS =
  '[ web : tcp.dst = 80 and ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 -> .* ; flood : udp.dst = 9 -> .* ; rest : true -> .* ]';
const ADDRESSES = { h1: { ip: '10.0.0.1' }, h2: { ip: '10.0.0.2' }, h3: { ip: '10.0.0.3' } };

function expectNear(mbps, expected, tolerance = 0.1) {
  expect(mbps).toBeGreaterThan(expected * (1 - tolerance));
  expect(mbps).toBeLessThan(expected * (1 + tolerance));
}

test.for([
  ['between switches', 'h1 s1, h2 s1, s1 s2 20, s2 h3'],
  ['on the last hop', 'h1 s1, h2 s1, s1 h3 20'],
])('a guarantee of 16 of 20 Mbit/s holds under a flood %s', async ([, links], { annotate }) => {
  const { lab, deploy, measure, send, exec } = await startLab(topologyOf(links, ADDRESSES));
  await deploy(`${STATEMENTS}, min(web, 16Mbps)`);
  await send('udp', 'h2', 'h3', 9, 40);
  await sleep(300);
  const idle = await measure(1);
  expectNear(idle.sent.flood, 40);
  expectNear(idle.delivered.flood, 20);

  await send('tcp', 'h1', 'h3', 80);
  // The handshake's replies are best effort, and ARP may have to cross the flood.
  await expect
    .poll(async () => (await measure(0.3)).delivered.web, { timeout: 20_000 })
    .toBeGreaterThan(5);
  const guaranteed = await measure(2);
  expect(guaranteed.delivered.web).toBeGreaterThan(0.9 * 16);
  expectNear(guaranteed.delivered.web + guaranteed.delivered.flood, 20);

  // The receiver's own TCP stack is a witness that shares nothing with the lab's counters.
  const received = async () => {
    const { stdout } = await exec('h3', 'sh', '-c', 'date +%s%3N; ss -tiH');
    const counts = [...stdout.matchAll(/bytes_received:(\d+)/g)].map((match) => Number(match[1]));
    return { bytes: Math.max(...counts), at: parseInt(stdout) };
  };
  const before = await received();
  await sleep(1500);
  const after = await received();
  const goodput = ((after.bytes - before.bytes) * 8) / (after.at - before.at) / 1e3;
  expect(goodput).toBeGreaterThan(0.9 * 16);

  await deploy(STATEMENTS);
  await sleep(500);
  const unguarded = await measure(2);
  expect(unguarded.delivered.web).toBeLessThan(0.4 * 16);
  const queues = await lab.sandbox.run(['tc', 'qdisc', 'show']);
  expect(queues.match(/bfifo/g)).toHaveLength(2 * lab.topology.links.length);

  const figures = [
    idle.delivered.flood,
    guaranteed.delivered.web,
    goodput,
    unguarded.delivered.web,
  ];
  await annotate(
    `flood alone, TCP, its goodput, TCP unguarded: ${figures.map((f) => f.toFixed(1))}`,
  );
});

test('best effort keeps a trickle of a link that is wholly guaranteed and used', async () => {
  const { deploy, measure, send } = await startLab(topologyOf('h1 s1, h2 s1, s1 h3 20', ADDRESSES));
  await deploy(
    '[ all : udp.dst = 1 and ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 -> .* ; rest : true -> .* ], min(all, 20Mbps)',
  );
  await send('udp', 'h2', 'h3', 2, 5);
  await send('udp', 'h1', 'h3', 1, 30);
  await sleep(500);
  const { delivered } = await measure(1.5);
  expectNear(delivered.all, 20);
  expect(delivered.rest).toBeGreaterThan(0.05);
  expect(delivered.rest).toBeLessThan(1);
});

test('each direction has the capacity, unless the link is half duplex', async () => {
  const { deploy, measure, send } = await startLab(
    topologyOf('h1 s1 100000, s1 h2 5, h3 s1 100000, s1 h4 5 half, h5 s1 100000, s1 h6 0.2'),
  );
  await deploy('[ all : true -> .* ]');
  for (const [src, dst] of [
    ['h1', 'h2'],
    ['h2', 'h1'],
    ['h3', 'h4'],
    ['h4', 'h3'],
    ['h5', 'h6'],
  ]) {
    await send('udp', src, dst, 9, 8);
  }
  await sleep(500);
  const { links } = await measure(2);
  expectNear(links['h1>s1'], 8);
  expectNear(links['s1>h2'], 5);
  expectNear(links['h2>s1'], 5);
  expectNear(links['s1>h4'] + links['h4>s1'], 5);
  expectNear(links['s1>h6'], 0.2);
});

test('a cap holds, changes and goes, while the traffic runs', async () => {
  const { deploy, measure, send, exec } = await startLab(topologyOf('h1 s1, s1 h2', ADDRESSES));
  const statement = '[ bulk : ip.src = 10.0.0.1 and udp.dst = 9 -> .* ]';
  await send('udp', 'h1', 'h2', 9, 20);
  for (const cap of [5, 10]) {
    await deploy(`${statement}, max(bulk, ${cap}Mbps)`);
    await sleep(1500);
    expectNear((await measure(1.5)).delivered.bulk, cap);
  }
  await deploy(statement);
  expectNear((await measure(1)).delivered.bulk, 20);
  const meters = await exec('s1', 'sh', '-c', 'ovs-ofctl -O OpenFlow13 dump-meters $MERLIN_BRIDGE');
  expect(meters.stdout).toContain('METER_CONFIG');
  expect(meters.stdout).not.toContain('meter=');
});

test('flows share a port, and blocked ones start once they are allowed', async () => {
  const { deploy, measure, send, lab } = await startLab(topologyOf('h1 s1, h2 s1, s1 h3'));
  await deploy('[ web : tcp.dst = 80 -> drop ; rest : true -> .* ]');
  const first = await send('tcp', 'h1', 'h3', 80, 2);
  await send('tcp', 'h1', 'h3', 80, 4);
  await send('tcp', 'h2', 'h3', 80, 8);
  await sleep(2500);
  const blocked = await measure(1);
  expect(blocked.delivered).toEqual({ web: 0, rest: 0 });

  await deploy('[ web : tcp.dst = 80 -> .* ; rest : true -> .* ]');
  const missedBy = async (expected) => Math.abs((await measure(1)).delivered.web / expected - 1);
  await expect.poll(() => missedBy(14), { timeout: 15_000 }).toBeLessThan(0.05);
  await lab.stopTraffic(first);
  await expect.poll(() => missedBy(12), { timeout: 15_000 }).toBeLessThan(0.05);
});

test('traffic that makes no sense is refused', async () => {
  const { send } = await startLab(topologyOf('h1 s1, s1 h2'));
  await expect(send('tcp', 'h1', 's1', 80)).rejects.toThrow('"s1" is none');
  await expect(send('tcp', 'h1', 'h1', 80)).rejects.toThrow('two different hosts');
  await expect(send('tcp', 'h1', 'h2', 0)).rejects.toThrow('0 is no port');
  await expect(send('udp', 'h1', 'h2', 80)).rejects.toThrow('needs a rate');
});
