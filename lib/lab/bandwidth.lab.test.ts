import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, shareLab, topologyOf } from './testing/harness';

const HOSTS = Array.from({ length: 9 }, (_, index) => [
  `h${index + 1}`,
  { ip: `10.0.0.${index + 1}` },
]);
const shared = await shareLab(
  topologyOf(
    'h1 s1 100000, h2 s1, s1 s2 10, s2 h3, h4 s1, h5 s1, s1 h6 10, s1 h7 5, s1 h8 5 half, s1 h9 0.2',
    Object.fromEntries(HOSTS),
  ),
);

/** Until the test ends. */
async function send(...flow) {
  const id = await shared.send(...flow);
  onTestFinished(() => shared.lab.stopTraffic(id));
  return id;
}

const between = (src, dst) => `ip.src = 10.0.0.${src} and ip.dst = 10.0.0.${dst}`;

function expectNear(mbps, expected, tolerance = 0.1) {
  expect(mbps).toBeGreaterThan(expected * (1 - tolerance));
  expect(mbps).toBeLessThan(expected * (1 + tolerance));
}

test('8 of 10 Mbit/s hold under a flood, between switches and on the last hop', async ({
  annotate,
}) => {
  const { lab, deploy, measure, exec } = shared;
  const statements = `[
    web3 : tcp.dst = 80 and ${between(1, 3)} -> .* ; flood3 : udp.dst = 3 -> .* ;
    web6 : tcp.dst = 80 and ${between(4, 6)} -> .* ; flood6 : udp.dst = 6 -> .* ;
    rest : true -> .* ]`;
  await deploy(`${statements}, min(web3, 8Mbps) and min(web6, 8Mbps)`);
  await send('udp', 'h2', 'h3', 3, 20);
  await send('udp', 'h5', 'h6', 6, 20);
  await sleep(300);
  const idle = await measure(1);

  await send('tcp', 'h1', 'h3', 80);
  await send('tcp', 'h4', 'h6', 80);
  const webRates = async () => {
    const { delivered } = await measure(0.3);
    return [delivered.web3, delivered.web6];
  };
  await eventually(async () => Math.min(...(await webRates()))).toBeGreaterThan(5);

  // The receiver's own TCP stack is a witness that shares nothing with the lab's counters.
  const received = async (host) => {
    const { stdout } = await exec(host, 'sh', '-c', 'date +%s%3N; ss -tiH');
    const counts = [...stdout.matchAll(/bytes_received:(\d+)/g)].map((match) => Number(match[1]));
    return { bytes: Math.max(...counts), at: parseInt(stdout) };
  };
  const before = { 3: await received('h3'), 6: await received('h6') };
  const guaranteed = await measure(2);
  const seen = guaranteed.telemetry();
  const after = { 3: await received('h3'), 6: await received('h6') };

  await deploy(statements);
  await sleep(500);
  const unguarded = await measure(1);
  const queues = await lab.sandbox.run(['tc', 'qdisc', 'show']);
  expect(queues.match(/bfifo/g)).toHaveLength(2 * lab.topology.links.length);

  for (const to of [3, 6]) {
    const [web, flood] = [`web${to}`, `flood${to}`];
    const goodput =
      ((after[to].bytes - before[to].bytes) * 8) / (after[to].at - before[to].at) / 1e3;
    const figures = [
      idle.delivered[flood],
      guaranteed.delivered[web],
      goodput,
      unguarded.delivered[web],
    ];
    await annotate(
      `flood alone, TCP, its goodput, TCP unguarded: ${figures.map((f) => f.toFixed(1))}`,
    );
    expectNear(idle.sent[flood], 20);
    expectNear(idle.delivered[flood], 10);
    expect(guaranteed.delivered[web]).toBeGreaterThan(0.9 * 8);
    expectNear(guaranteed.delivered[web] + guaranteed.delivered[flood], 10);
    expect(goodput).toBeGreaterThan(0.9 * 8);
    expect(unguarded.delivered[web]).toBeLessThan(0.4 * 8);

    const flooded = seen.statements.find(({ name }) => name === flood);
    expectNear(flooded.queueDropBps / 1e6, 20 - guaranteed.delivered[flood], 0.15);
  }
  const { queues: loads, links, verdicts } = seen;
  const own = loads.find(({ link, statement }) => link === 2 && statement === 'web3');
  expectNear(own.sentBps / 1e6, guaranteed.delivered.web3);
  expectNear(links[2].abDropBps / 1e6, 20 - guaranteed.delivered.flood3, 0.15);
  expect(verdicts.map(({ state }) => state)).toEqual(['met', 'met']);
});

test('links have their capacity each way, unless half duplex, and best effort keeps a trickle', async () => {
  await shared.deploy(`[ all : udp.dst = 1 and ${between(4, 6)} -> .* ; trickle : udp.dst = 2 -> .* ;
    rest : true -> .* ], min(all, 10Mbps)`);
  await send('udp', 'h5', 'h6', 2, 2);
  await send('udp', 'h4', 'h6', 1, 12);
  for (const pair of ['h1 h7', 'h7 h1', 'h2 h8', 'h8 h2'])
    await send('udp', ...pair.split(' '), 9, 6);
  await send('udp', 'h5', 'h9', 9, 1);
  await sleep(500);
  const { links, delivered } = await shared.measure(2);
  expectNear(links['h1>s1'], 6);
  expectNear(links['s1>h7'], 5);
  expectNear(links['h7>s1'], 5);
  expectNear(links['s1>h8'] + links['h8>s1'], 5);
  expectNear(links['s1>h9'], 0.2);
  expectNear(delivered.all, 10);
  expect(delivered.trickle).toBeGreaterThan(0.025);
  expect(delivered.trickle).toBeLessThan(0.5);
});

test('caps change and go, and blocked flows that share a port start, while traffic runs', async () => {
  const { deploy, measure, exec, lab } = shared;
  const policy = (path, cap) =>
    `[ bulk : ${between(5, 2)} and udp.dst = 9 -> .* ; web : tcp.dst = 80 -> ${path} ; rest : true -> .* ]` +
    (cap ? `, max(bulk, ${cap}Mbps)` : '');
  const missedBy = async (bulk, web) => {
    const { delivered } = await measure(1);
    return Math.max(Math.abs(delivered.bulk / bulk - 1), Math.abs(delivered.web / web - 1));
  };
  await deploy(policy('drop', 3));
  const first = await send('tcp', 'h1', 'h4', 80, 2);
  await send('tcp', 'h1', 'h4', 80, 4);
  await send('tcp', 'h2', 'h4', 80, 8);
  await send('udp', 'h5', 'h2', 9, 10);
  await sleep(300);
  const { delivered, telemetry } = await measure(1);
  expect(delivered).toMatchObject({ web: 0, rest: 0 });
  expectNear(delivered.bulk, 3);
  const bulk = ({ statement }) => statement === 'bulk';
  expect(telemetry().classes.find(bulk).backlogBytes).toBeGreaterThan(10_000);

  // With its shaper gone, the sender meets the meter.
  await deploy(policy('drop', 3), 'shortest', (configs) => ({ ...configs, hosts: [] }));
  await eventually(async () => {
    const { sentBps, dropBps } = (await measure(0.5)).telemetry().classes.find(bulk);
    return Math.max(Math.abs(sentBps / 10e6 - 1), Math.abs(dropBps / 7e6 - 1));
  }).toBeLessThan(0.15);

  await deploy(policy('.*', 6));
  await eventually(() => missedBy(6, 14)).toBeLessThan(0.05);
  await lab.stopTraffic(first);
  await deploy(policy('.*', undefined));
  await eventually(() => missedBy(10, 12)).toBeLessThan(0.05);
  const meters = await exec('s1', 'sh', '-c', 'ovs-ofctl -O OpenFlow13 dump-meters $MERLIN_BRIDGE');
  expect(meters.stdout).toContain('METER_CONFIG');
  expect(meters.stdout).not.toContain('meter=');
  expect((await exec('h5', 'tc', 'qdisc', 'show', 'dev', 'eth0')).stdout).toMatch(/^qdisc noqueue/);
});

test('traffic that makes no sense is refused', async () => {
  await expect(send('tcp', 'h1', 's1', 80)).rejects.toThrow('"s1" is none');
  await expect(send('tcp', 'h1', 'h1', 80)).rejects.toThrow('two different hosts');
  await expect(send('tcp', 'h1', 'h2', 0)).rejects.toThrow('0 is no port');
  await expect(send('udp', 'h1', 'h2', 80)).rejects.toThrow('needs a rate');
  await expect(send('udp', 'h1', 'h2', 80, 1, 'é'.repeat(501))).rejects.toThrow('up to 1000 bytes');
});
