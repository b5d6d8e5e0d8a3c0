import { expect, test } from 'vitest';
import { parseIp } from '@/lib/common/addresses';
import { Random, seeds } from '@/lib/common/testing/random';
import { instanceName } from '@/lib/devices/render/linux/function-setup';
import { capture, frameOf, inject, PPPOE } from '@/lib/lab/testing/frames';
import { eventually, shareLab, topologyOf } from '@/lib/lab/testing/harness';
import { LinuxFunctions } from './functions';
import { runProgram } from './run-program';
import {
  firstMatch,
  HOSTILE_NAME,
  prefix,
  randomPacket,
  randomTest,
  writeOutput,
} from './testing/cases';

const shared = await shareLab(topologyOf('m1 s1'));

const run = (argv, input?) => runProgram(shared.lab.commandOn('m1', argv), input);
const state = () => run(['sh', '-ec', 'ip -brief link; ip netns; ovs-vsctl list-ports b0']);

const LOG = { logs: true, cases: [], dropsOthers: false };
const NAT = {
  translations: [
    { from: prefix('10.1.0.1'), to: prefix('100.64.0.5') },
    { from: prefix('10.1.4.0', 22), to: prefix('100.64.8.0', 22) },
  ],
  replies: [prefix('10.6.0.0', 16)],
};
const TRANSLATED = { [parseIp('10.1.0.1')]: '100.64.0.5', [parseIp('10.1.7.9')]: '100.64.11.9' };
const LINK = { eth_src: 0x020000000001, eth_dst: 0x020000000002 };

const functionOf = (program, name = HOSTILE_NAME, port = 65000) => ({
  node: HOSTILE_NAME,
  name,
  port,
  returnPort: port,
  program,
});

function randomProgram(random, withTexts) {
  return {
    logs: random.chance(0.5),
    cases: random.list(4, 10, () => ({
      ...randomTest(random, withTexts),
      drops: random.chance(0.6),
    })),
    dropsOthers: random.chance(0.5),
    dscp: random.pick([undefined, 0, 46]),
    nat: random.chance(0.7) ? NAT : undefined,
  };
}

function returned(program, packet) {
  if (program === LOG) return packet;
  if (packet.vlans.length > 1) return undefined;
  if (packet.eth_type) return program.dropsOthers ? undefined : packet;
  if (firstMatch(program.cases, packet)?.drops) return undefined;
  const translated =
    program.nat && packet.ip_dst !== parseIp('10.6.3.4') && TRANSLATED[packet.ip_src];
  const ip_src = translated ? parseIp(translated) : packet.ip_src;
  return { ...packet, ip_src, ip_dscp: program.dscp ?? packet.ip_dscp };
}

const captureReturned = (config) => capture(shared.lab, 'm1', `-i${instanceName(config)}`, '-Qin');
const send = (port, packets) =>
  inject(shared.lab, 'm1', `in_port=controller actions=output:${port}`, packets.map(frameOf));

/** Frames must come back byte for byte, so their tags and checksums are judged too. */
async function expectToObey({ program, port }, random, frames) {
  const packets = random.list(150, 150, (id) => ({
    ...randomPacket(random, id),
    ...LINK,
    vlans: random.chance(0.1) ? [7, 9] : [random.between(1, 4094)],
    eth_type: random.chance(0.2) ? random.pick([0x88b5, PPPOE]) : undefined,
  }));
  const expected = packets.flatMap((packet) => returned(program, packet) ?? []).map(frameOf);
  frames.length = 0;
  await send(port, packets);
  await eventually(() => frames.toSorted()).toEqual(expected.toSorted());
  return { seenPackets: packets.length, droppedPackets: packets.length - expected.length };
}

test('the driver runs one random program after another, counts, and leaves nothing', async () => {
  const before = await state();
  const functions = new LinuxFunctions(run, 'b0');
  await functions.install([functionOf(LOG)]);
  const frames = await captureReturned(functionOf(LOG));
  const total = { name: HOSTILE_NAME, seenPackets: 0, droppedPackets: 0 };
  for (const seed of seeds(4)) {
    const random = new Random(seed);
    const config = functionOf(seed === 0 ? LOG : randomProgram(random, seed % 3 > 0));
    await functions.install([config]);
    const counts = await expectToObey(config, random, frames);
    total.seenPackets += counts.seenPackets;
    total.droppedPackets += counts.droppedPackets;
    expect(await functions.readCounts(config)).toEqual(total);
  }
  const successor = functionOf(LOG, `${HOSTILE_NAME}!`);
  await functions.install([successor]);
  expect(await state()).not.toContain(instanceName(functionOf(LOG)));
  await new LinuxFunctions(run, 'b0').removeExcept([]);
  expect(await state()).toBe(before);
});

test('the files do the same, and a log names who spoke to whom', async () => {
  const [before, random] = [await state(), new Random(100)];
  const configs = [
    functionOf({ ...randomProgram(random, true), logs: true }),
    functionOf(randomProgram(random, false), `${HOSTILE_NAME}!`, 65001),
  ];
  const file = writeOutput('middlebox', { functions: configs });
  const scripts = [file('~0.function.sh'), file('~1.function.sh')];
  for (const script of [...scripts, scripts[0]]) await run(['sh', script, 'b0']);
  for (const config of configs) await expectToObey(config, random, await captureReturned(config));
  const log = [
    'ip',
    'netns',
    'exec',
    instanceName(configs[0]),
    'nft',
    'list set netdev merlin pairs',
  ];
  expect(await run(log)).toMatch(/10\.1\.0\.1 \. 10\.5\.0\.1 .*counter packets [1-9]/);
  for (const script of scripts) await run(['sh', script, 'b0', 'remove']);
  expect(await state()).toBe(before);
});

test.for([
  ['the kernel shows iptables nothing', 'sysctl net.bridge.bridge-nf-filter-vlan-tagged=0'],
  ['its payload rules are gone', 'iptables -t mangle -F'],
  ['all its rules are gone', 'nft flush ruleset'],
])('a function passes nothing once %s, until it is installed again', async ([, damage]) => {
  const config = functionOf({ ...LOG, cases: [{ match: {}, texts: ['attack'], drops: true }] });
  const functions = new LinuxFunctions(run, 'b0');
  await functions.install([config]);
  const frames = await captureReturned(config);
  const [lost, passed] = [1, 2].map((id) => ({
    ...randomPacket(new Random(0), id),
    ...LINK,
    vlans: [5],
    payload: 'fine',
  }));
  await run(['ip', 'netns', 'exec', instanceName(config), ...damage.split(' ')]);
  await send(config.port, [lost]);
  await new LinuxFunctions(run, 'b0').install([config]);
  await send(config.port, [passed]);
  await eventually(() => frames).toEqual([frameOf(passed)]);
});
