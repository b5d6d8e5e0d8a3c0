import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { instanceName } from '@/lib/devices/render/linux/function-setup';
import { eventually, requireLab } from '@/lib/lab/testing/harness';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { EMPTY_STATE, nodeStates } from '@/lib/update/version';
import { startMachine } from './testing/machine';

const topology = sketch('h1-s1-h2 s1-h3 s1:dpi,nat');

async function statesAt(mbps) {
  const { configs } = await compileText(
    `foreach (s, d) in cross(h1, h2): udp.dst = 1 -> .* at min(${mbps}Mbps) max(${2 * mbps}Mbps);
     foreach (s, d) in cross(h2, h1): udp.dst = 2 -> .* dpi .* nat .*;
     foreach (s, d) in cross(h1, h2): payload contains "attack" -> drop;`,
    topology,
  );
  return nodeStates(configs);
}

const [states, faster] = await Promise.all([10, 20].map(statesAt));
const withoutFunctions = (all) => ({ ...all.get('s1'), functions: [] });
const bridgeOnly = withoutFunctions(states);
const DPI = instanceName(states.get('s1').functions.find(({ name }) => name === 'dpi'));
const OF = 'ovs-ofctl -O OpenFlow13';
const METER = 0x4d4c0001;
const QUEUE = '$(ovs-vsctl --bare --columns=_uuid find Queue other_config:min-rate=10000000)';

let machine;
if (await requireLab()) {
  beforeAll(async () => void (machine = await startMachine(topology, 'netdev', 'h3')));
  afterAll(() => machine?.stop());
}

// Each is a place, what is done there by hand, and the part and kind of the first difference.
const DRIFTS = [
  ['bridge', `${OF} del-flows s1 table=7`, 'rules missing'],
  ['bridge', `${OF} mod-flows s1 table=5,actions=output:1`, 'rules changed'],
  [
    'bridge',
    `${OF} add-flow s1 cookie=0x4d4c000000000000,priority=0,actions=normal`,
    'rules extra',
  ],
  ['bridge', `${OF} set-frags s1 drop`, 'rules changed'],
  ['bridge', `${OF} mod-meter s1 meter=${METER},kbps,band=type=drop,rate=5`, 'meters changed'],
  ['bridge', `${OF} add-meter s1 meter=${METER + 9},kbps,band=type=drop,rate=5`, 'meters extra'],
  ['bridge', `ovs-vsctl set Queue ${QUEUE} other_config:min-rate=5000000`, 'queues changed'],
  ['bridge', 'ovs-vsctl clear Port s1-2 qos', 'queues missing'],
  ['bridge', 'tc class change dev s1-2 parent 1:fffe classid 1:2 htb rate 1mbit', 'queues changed'],
  ['bridge', 'tc qdisc delete dev s1-2 root', 'queues missing'],
  [
    'functions',
    `ip netns exec ${DPI} nft insert rule netdev merlin arrive accept`,
    'functions extra',
  ],
  ['functions', `ip netns exec ${DPI} iptables -t mangle -F FORWARD`, 'functions missing'],
  ['functions', `ip link set ${DPI} down`, 'functions missing'],
  [
    'host',
    'tc class change dev eth0 parent 4d4c:1 classid 4d4c:3 htb rate 1mbit',
    'shapers changed',
  ],
  ['host', 'tc qdisc delete dev eth0 root', 'shapers missing'],
  ['host', 'nft insert rule netdev merlin egress accept', 'filters extra'],
  ['host', 'nft delete table netdev merlin', 'filters missing'],
  ['host', 'iptables -t mangle -F POSTROUTING', 'filters missing'],
  ['host', 'ip route flush proto 77', 'routes missing'],
];

test.for([
  ['functions', 's1', states.get('s1')],
  ['bridge', 's1', bridgeOnly],
  ['host', 'h1', states.get('h1')],
])('each kind of drift in the %s is found and mended', async ([place, node, state]) => {
  const driver = machine.driverOf(node);
  await driver.set(state);
  expect(await driver.compare(state)).toEqual([]);
  for (const [, damage, expected] of DRIFTS.filter(([at]) => at === place)) {
    await machine.sh(damage, node === 'h1' ? node : undefined);
    const [first] = await driver.compare(state);
    expect(`${first?.part} ${first?.kind}`, damage).toBe(expected);
    await driver.set(state);
    expect(await driver.compare(state), damage).toEqual([]);
  }
});

test('a change that meets drift which nobody has looked for still succeeds', async () => {
  const driver = machine.driverOf('h1');
  await driver.set(states.get('h1'));
  await machine.sh('tc qdisc delete dev eth0 root', 'h1');
  await driver.set(faster.get('h1'));
  expect(await driver.compare(faster.get('h1'))).toEqual([]);
});

test('a change of rates, even after a restart, keeps every rule, row and class', async () => {
  const identities = () =>
    machine.sh(
      `ovs-vsctl --bare --columns=_uuid list Queue; ip -brief link; tc qdisc show dev s1-2`,
    );
  const youngestRule = async () => {
    const ages = (await machine.sh(`${OF} dump-flows s1`)).match(/(?<=duration=)[\d.]+/g);
    return Math.min(...ages.map(Number)) * 1000;
  };
  await machine.driverOf('s1').set(bridgeOnly);
  const [start, before] = [performance.now(), await identities()];
  const driver = machine.driverOf('s1');
  await driver.set(withoutFunctions(faster));
  const took = performance.now() - start;
  expect(await youngestRule()).toBeGreaterThan(took);
  expect(await identities()).toBe(before);
  expect(await machine.sh('tc class show dev s1-2')).toContain('rate 20Mbit');

  driver.programs.length = 0;
  await driver.set(bridgeOnly);
  expect(driver.programs).toEqual([]);
  expect(await machine.sh(`${OF} dump-meters s1`)).toMatch(/rate=2\d{4} /);
  await driver.set(EMPTY_STATE);
});

describe("what is not Merlin's", () => {
  test.for([
    [
      'cookie=7,table=0,priority=5,in_port=1,actions=normal',
      { rules: [{ table: 0, priority: 5, match: { in_port: 1 }, actions: [] }] },
      /priority=5,in_port=1 cookie=0x7 actions=NORMAL" is not Merlin's/,
    ],
    [`cookie=7,table=9,actions=meter:${METER}`, {}, /a rule that is not Merlin's uses it/],
  ])('a rule that is in the way is named and kept: %s', async ([rule, change, message]) => {
    await machine.sh(`${OF} add-meter s1 meter=${METER},kbps,band=type=drop,rate=5`);
    await machine.sh(`${OF} add-flow s1 ${rule}`);
    const driver = machine.driverOf('s1');
    const state = { ...bridgeOnly, bridge: { ...bridgeOnly.bridge, ...change } };
    await expect(driver.set(state)).rejects.toThrow(message);
    await driver.set(EMPTY_STATE);
    expect((await machine.sh(`${OF} dump-flows s1`)).match(/cookie=\w+/g)).toEqual(['cookie=0x7']);
    await machine.sh(`${OF} del-flows s1; ${OF} del-meters s1`);
  });

  test('a QoS is displaced only on request, and gets its port back', async () => {
    await machine.sh('ovs-vsctl set Port s1-2 qos=@qos -- --id=@qos create QoS type=linux-htb');
    const before = await machine.inventory();
    await expect(machine.driverOf('s1').set(bridgeOnly)).rejects.toThrow(/s1-2 has a QoS/);
    expect(await machine.inventory()).toBe(before);
    const driver = machine.driverOf('s1', { replaceForeignQdisc: true });
    await driver.set(bridgeOnly);
    expect(await driver.compare(bridgeOnly)).toEqual([]);
    await machine.driverOf('s1').set(EMPTY_STATE);
    expect(await machine.inventory()).toBe(before);
  });
});

test('a host with no bridge in its state is joined to its link by the bridge that it has', async () => {
  await machine.driverOf('h3').set(EMPTY_STATE);
  const rules = await machine.sh(`${OF} --no-stats dump-flows h3`);
  expect(rules.match(/in_port.*/g).sort()).toEqual([
    'in_port=1 actions=LOCAL',
    'in_port=LOCAL actions=output:1',
  ]);
  await expect(machine.driverOf('h1').set(states.get('s1'))).rejects.toThrow(
    'needs an Open vSwitch',
  );
});

test('a node describes itself', async () => {
  await machine.sh(
    'ip address add 10.0.0.3/24 dev eth0; tc qdisc add dev eth0 root handle 7: pfifo',
    'h3',
  );
  expect(await machine.driverOf('h3').describe()).toMatchObject({
    bridge: {
      datapathType: 'netdev',
      honoursQueues: false,
      failMode: 'secure',
      protocols: expect.arrayContaining(['OpenFlow13']),
      ports: [{ port: 1, name: 'h3-1', carrier: true }],
    },
    interface: { addresses: ['10.0.0.3/24'], rootQdisc: { kind: 'pfifo', ours: false } },
    abilities: { meters: true, tc: true, nft: true, stringMatch: true, functions: true },
  });
  const absent = machine.driverOf('s1', { bridge: 'none' });
  await expect(absent.describe()).rejects.toThrow('no bridge named none');
});

test.for([
  ['s1', 's1-1-far'],
  ['h2', 'h2-far'],
])('%s tells when its carrier goes and comes', async ([node, far]) => {
  let carrier;
  machine.driverOf(node).watchPorts(([first]) => (carrier = first.carrier));
  await eventually(() => carrier).toBe(true);
  await machine.sh(`ip link set ${far} down`);
  await eventually(() => carrier).toBe(false);
  await machine.sh(`ip link set ${far} up`);
  await eventually(() => carrier).toBe(true);
});
