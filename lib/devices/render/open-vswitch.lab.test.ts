// The files of `compile --out` at their limits, in real Open vSwitch.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packetBetween } from '@/lib/deploy/simulator/trace';
import { eventually, requireLab } from '@/lib/lab/testing/harness';
import { topologyOf } from '@/lib/pipeline/testing/generate';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { bridgeName, queuesOf, startSwitch } from './testing/dummy-switch';
import { follow } from './testing/follow';

await requireLab();

let ovs;
beforeAll(async () => {
  ovs = await startSwitch();
});
afterAll(() => ovs.stop());

/** Gives a function that sends TCP between the first two nodes, and says where it arrives. */
async function install(topology, policy) {
  const compiled = await compileText(policy, topology);
  await ovs.build(topology, compiled.configs);
  await ovs.load(topology, compiled);
  const [src, dst] = topology.nodes;
  const send = async (fields) => {
    const packet = { ...packetBetween(src, dst, 'tcp', 50000, 80), vlans: [], ...fields };
    return (await follow(ovs, topology, compiled.configs, src.name, packet)).delivered?.at;
  };
  return { send, configs: compiled.configs };
}

test('VLAN tags hide no header from the rules', async () => {
  const { send } = await install(
    sketch('h1-s1-s2-h2'),
    '[ no : tcp.dst = 23 -> drop ; rest : true -> .* ]',
  );
  const arrivals = async (...vlans) => ({
    web: await send({ vlans }),
    telnet: await send({ vlans, tcp_dst: 23 }),
    wrongSource: await send({ vlans, ip_src: 0x0a090909 }),
    wrongDestination: await send({ vlans, ip_dst: 0x0a090909 }),
  });
  const tag = { id: 5, pcp: 0 };
  expect(await arrivals()).toEqual({ web: 'h2' });
  expect(await arrivals(tag)).toEqual({ web: 'h2' });
  expect(await arrivals(tag, tag)).toEqual({});
  expect(await arrivals(tag, { ...tag, type: 0x88a8 })).toEqual({});
});

test('a queue script replaces the queues of the one before it', async () => {
  const topology = sketch('h1-s1-h2 h3-s1');
  const to = (host) => `foreach (s, d) in cross(h1, ${host}): true -> .* at min(1Mbps)`;
  await install(topology, to('h2'));
  const second = await compileText(to('h3'), topology);
  await ovs.load(topology, second);
  expect(await ovs.readQueues()).toEqual({ ports: queuesOf(topology, second.configs), rows: 3 });
});

test('a queue script warns of a bridge that forwards what no rule matches', async () => {
  const topology = sketch('h1-s1-h2');
  await install(topology, '[ all : true -> .* ]');
  const bridge = bridgeName(topology, 's1');
  const complaint = () => ovs.run('sh', '-c', 'sh /run/switches/s1.queues.sh "$0" 2>&1', bridge);
  expect(await complaint()).toBe('');
  await ovs.run('ovs-vsctl', 'del-fail-mode', bridge);
  expect(await ovs.ofctl('dump-flows', bridge)).toContain('actions=NORMAL');
  expect(await complaint()).toContain(`set-fail-mode ${bridge} secure`);
});

test('a jumbo frame passes the meter of a small cap', async () => {
  const topology = sketch('h1-s1-h2');
  await install(topology, 'foreach (s, d) in cross(h1, h2): true -> .* at max(100kbps)');
  const bridge = bridgeName(topology, 's1');
  await ovs.run('ovs-vsctl', 'set', 'Interface', `${bridge}-2`, 'mtu_request=9216');
  await ovs.ofctl('add-flow', bridge, 'priority=65535,actions=meter:1,output:2');
  const frame = '02'.repeat(12) + '88b5'.padEnd(2 * 9006, '0');
  await ovs.call('netdev-dummy/receive', `${bridge}-1`, frame);
  await eventually(() => ovs.ofctl('dump-ports', bridge, '2')).toContain('tx pkts=1, bytes=9018');
});

test('a cap of 0 passes nothing, even from a host that skips its filters', async () => {
  const { send } = await install(
    sketch('h1-s1-s2-h2'),
    `[ x : tcp.dst = 1 -> .* ], max(x, 0bps)
    foreach (s, d) in cross(h1, h2): tcp.dst = 2 -> .* at max(0bps)
    foreach (s, d) in cross(h1, h2): tcp.dst = 3 -> .* at max(1Mbps)`,
  );
  const arrivals = [];
  for (const port of [1, 2, 3]) arrivals.push(await send({ tcp_dst: port }));
  expect(arrivals).toEqual([undefined, undefined, 'h2']);
});

test('nodes with any names get files of their own that load', async () => {
  const long = 'x'.repeat(199);
  const switches = [
    `it's "a" $(exit 1) \`false\``,
    'Zürich 東',
    'Zärich 京',
    `${long}1`,
    `${long}2`,
  ];
  const [src, dst] = ['a host', '../$(b)'];
  const chain = [src, ...switches, dst];
  const topology = topologyOf(
    [
      ...[src, dst].map((name) => ({ name, kind: 'host' })),
      ...switches.map((name) => ({ name, kind: 'switch' })),
    ],
    chain.slice(1).map((b, index) => ({ a: chain[index], b })),
  );
  const { send, configs } = await install(
    topology,
    `foreach (s, d) in cross("${src}", "${dst}"): true -> .* at min(1Mbps) max(2Mbps)`,
  );
  expect(await send({})).toBe(dst);
  const { ports } = await ovs.readQueues();
  expect(ports).toEqual(queuesOf(topology, configs));
  expect(Object.keys(ports)).toHaveLength(switches.length);
});

test('thirds of 100 Gbps are whole numbers in meters and queues', async () => {
  const topology = sketch('h1-s1-h4@100000 h2-s1@100000 h3-s1@100000');
  await install(
    topology,
    'forall (s, d) in cross({h1, h2, h3}, h4): true -> .* at min(100Gbps) max(100Gbps)',
  );
  const bridge = bridgeName(topology, 's1');
  const kilobits = [...(await ovs.ofctl('dump-meters', bridge)).matchAll(/rate=(\S+)/g)].map(
    ([, rate]) => Number(rate),
  );
  expect(kilobits).toEqual([33_333_333, 33_333_333, 33_333_333]);
  expect((await ovs.readQueues()).ports).toEqual({ [`${bridge}-2`]: { 0: 500e6, 1: 100e9 } });
});

test('a real 100 Gbps port gets its rates, or else no queues and a reason', async () => {
  const topology = sketch('h1-s1-h2@100000');
  const policy = 'foreach (s, d) in cross(h1, h2): true -> .* at min(40Gbps) max(100Gbps)';
  const compiled = await compileText(policy, topology);
  const bridge = bridgeName(topology, 's1');
  await ovs.build(topology, compiled.configs);
  await ovs.run('ip', 'link', 'add', 'fast', 'type', 'veth');
  await ovs.run('ovs-vsctl', 'del-port', `${bridge}-2`);
  await ovs.run(
    'ovs-vsctl',
    'add-port',
    bridge,
    'fast',
    '--',
    'set',
    'Interface',
    'fast',
    'ofport_request=2',
  );
  const refusal = await ovs.load(topology, compiled).then(() => undefined, String);
  expect(await ovs.ofctl('dump-meters', bridge)).toContain('rate=100000000 ');
  const classes = await ovs.run('tc', 'class', 'show', 'dev', 'fast');
  if (refusal) {
    expect(refusal).toContain('cannot queue at over 34 Gbps');
    expect(classes).toBe('');
  } else expect(classes).toContain('rate 40Gbit ceil 100Gbit');
});
