import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { formatMac, parseMac } from '@/lib/common/addresses';
import { Random, seeds } from '@/lib/common/testing/random';
import { capture, frameOf, inject } from '@/lib/lab/testing/frames';
import { eventually, shareLab, topologyOf } from '@/lib/lab/testing/harness';
import { LinuxHost } from './host';
import {
  firstMatch,
  HOSTILE_NAME,
  prefix,
  randomPacket,
  randomTest,
  writeOutput,
} from './testing/cases';

const [OWN_MAC, NEXT_MAC, MARK] = ['02:00:00:00:00:01', '02:00:00:00:00:09', 0x0e4d4c000000];
const shared = await shareLab(topologyOf('h1 s1', { h1: { ip: '192.168.0.1', mac: OWN_MAC } }));

const run = (argv, input?) => shared.lab.sandbox.run(argv, input, 'h0');
const sh = (script) => run(['sh', '-ec', script]);
const state = () =>
  sh('nft -s list ruleset; tc qdisc show dev eth0; tc class show dev eth0; ip route show dev eth0');

// The host sends on whatever it is given, so that any packet can be put to its filters.
beforeEach(() =>
  sh(`nft flush ruleset; tc qdisc delete dev eth0 root || true; ip route flush dev eth0
    ip link set eth0 txqueuelen 1000
    sysctl net.ipv4.ip_forward=1 net.ipv4.conf.all.rp_filter=0 net.ipv4.conf.eth0.rp_filter=0
    ip neighbour replace 192.168.0.9 lladdr ${NEXT_MAC} dev eth0
    ip route add 10.0.0.0/8 via 192.168.0.9 dev eth0 onlink
    nft add table netdev theirs; iptables -t mangle -A POSTROUTING -d 203.0.113.1 -j ACCEPT`),
);

const hostWith = (parts) => ({
  node: HOSTILE_NAME,
  capacityBps: 1e9,
  shapers: [],
  filters: [],
  routes: [],
  ...parts,
});
const shaper = (id, minBps, maxBps?) => ({ id, statement: 0, minBps, maxBps });
const filterOf = (...cases) => ({
  destinations: [prefix('10.0.0.0', 8)],
  cases: cases.map((entry) => ({ match: {}, texts: [], ...entry })),
});

function randomHost(random) {
  const outcome = () =>
    random.pick([
      {},
      { drops: true, counts: { statement: random.between(0, 2), as: 'sent' } },
      { shaper: random.between(1, 2) },
      { mark: MARK + random.between(1, 3) },
      { mark: MARK + 1, shaper: random.between(1, 2) },
    ]);
  const groups = [
    [prefix('10.5.0.1'), prefix('10.6.0.0', 16)],
    [prefix('10.5.0.2')],
    [prefix('10.7.0.0', 24)],
  ];
  const filters = groups.map((destinations) => {
    const withTexts = random.chance(0.5);
    const cases = random.list(6, 12, () => ({ ...randomTest(random, withTexts), ...outcome() }));
    return { destinations, cases };
  });
  return hostWith({ shapers: [shaper(1, 1e8), shaper(2, 0, 5e8)], filters });
}

async function packetsByShaper() {
  const listing = await sh('tc -s class show dev eth0');
  return [3, 4].map((minor) =>
    Number(RegExp(`htb 4d4c:${minor} .*\\n Sent \\d+ bytes (\\d+)`).exec(listing)[1]),
  );
}

/** Sends random packets through the host. Returns the bytes that it should have dropped, by statement. */
async function expectToObey(config, random, frames) {
  const link = { eth_dst: parseMac(OWN_MAC), eth_src: parseMac(NEXT_MAC) };
  const packets = random.list(150, 150, (id) => ({ ...randomPacket(random, id), ...link }));
  const expected = { macs: {}, shaped: await packetsByShaper(), dropped: [0, 0, 0] };
  for (const packet of packets) {
    const filter = config.filters.find(({ destinations }) =>
      destinations.some(({ address, length }) => (packet.ip_dst ^ address) >>> (32 - length) === 0),
    );
    const { drops, counts, shaper, mark } = firstMatch(filter?.cases ?? [], packet) ?? {};
    if (drops) expected.dropped[counts.statement] += frameOf(packet).length / 2;
    else expected.macs[packet.id] = mark ? formatMac(mark) : NEXT_MAC;
    if (shaper) expected.shaped[shaper - 1]++;
  }
  frames.length = 0;
  await inject(shared.lab, 'h1', 'in_port=controller actions=LOCAL', packets.map(frameOf));
  const macOf = (frame) => [
    parseInt(frame.slice(36, 40), 16),
    formatMac(parseInt(frame.slice(0, 12), 16)),
  ];
  await eventually(() => Object.fromEntries(frames.map(macOf))).toEqual(expected.macs);
  expect(await packetsByShaper()).toEqual(expected.shaped);
  return expected.dropped;
}

const captureSent = () => capture(shared.lab, 'h1', '-ieth0', '-Qout', 'src net 10.0.0.0/8');

test('the driver enforces one random config after another, and leaves nothing of its own', async () => {
  const [before, frames] = [await state(), await captureSent()];
  const host = new LinuxHost(run, 'eth0');
  const dropped = async () => {
    const counts = await host.readDrops();
    return [0, 1, 2].map(
      (index) => counts.find(({ statement }) => statement === index)?.bytes ?? 0,
    );
  };
  for (const seed of seeds(4)) {
    const random = new Random(seed);
    const config = { ...randomHost(random), routes: [prefix(`100.64.${seed % 256}.0`, 24)] };
    await host.replace(config);
    expect(await sh('ip route show proto 77')).toMatch(RegExp(`^100.64.${seed % 256}.0/24 .*\n$`));
    const earlier = await dropped();
    const expected = await expectToObey(config, random, frames);
    expect((await dropped()).map((bytes, index) => bytes - earlier[index])).toEqual(expected);
  }
  await new LinuxHost(run, 'eth0').replace(undefined);
  expect(await state()).toBe(before);
});

test.for(['nftables', 'iptables'])('the files for %s do the same', async (mode) => {
  const [before, frames] = [await state(), await captureSent()];
  let script;
  for (const seed of seeds(2)) {
    const random = new Random(100 + seed);
    const config = randomHost(random);
    script = writeOutput('host', { hosts: [{ ...config, routes: [prefix('100.64.0.0', 24)] }] })(
      '.host.sh',
    );
    await run(['sh', script, 'eth0', mode]);
    await expectToObey(config, random, frames);
  }
  await run(['sh', script, 'eth0', 'remove']);
  expect(await state()).toBe(before);
});

test('files load as they are, with 1,000 texts and rates from 1 kbit/s to 100 Gbit/s', async () => {
  const cases = Array.from({ length: 1000 }, (_, index) => ({
    texts: [`text ${index}`],
    drops: true,
  }));
  const shapers = [shaper(1, 99e9), shaper(2, 1000, 1000), shaper(3, 0, 3)];
  const file = writeOutput('host', {
    hosts: [hostWith({ capacityBps: 100e9, shapers, filters: [filterOf(...cases)] })],
  });
  await run(['nft', '-f', file('.nft')]);
  await run(['iptables-restore', '--noflush', file('.iptables')]);
  await sh('ip link add uplink.1 up type veth');
  await run(['sh', file('.host.sh'), 'uplink.1']);
  const classes = await sh('tc class show dev uplink.1');
  expect(classes).toContain('rate 99Gbit ceil 100Gbit');
  expect(classes).toContain('rate 1Kbit ceil 1Kbit burst 1514b cburst 1514b');
  expect(await sh('nft list table netdev merlin')).toContain('device "uplink.1"');
  expect((await sh('iptables -t mangle -S POSTROUTING')).match(/.*MERLIN/g)).toEqual([
    '-A POSTROUTING -o uplink.1 -j MERLIN',
  ]);
});

test('only what differs is written, and queued packets stay', async () => {
  const writers = [];
  const host = new LinuxHost((argv, input) => {
    if (input !== undefined || argv.includes('delete')) writers.push(argv[0]);
    if (argv[0] === 'iptables-restore') expect(argv).toContain('--wait');
    return run(argv, input);
  }, 'eth0');
  const filters = [filterOf({ texts: ['attack'], drops: true }, { shaper: 1 })];
  const configAt = (maxBps) =>
    hostWith({ shapers: [shaper(1, 0, maxBps)], filters, routes: [prefix('100.64.0.1')] });
  const writersOf = async (maxBps) => {
    writers.length = 0;
    await host.replace(configAt(maxBps));
    return [...new Set(writers)].filter((program) => program !== 'unshare');
  };
  const frames = await capture(shared.lab, 'h1', '-ieth0', 'udp');
  expect(await writersOf(10_000)).toEqual(['tc', 'nft', 'iptables-restore', 'ip']);
  const send = (text) => `printf '%1000s' ${text} > /dev/udp/10.0.0.1/9`;
  // A send that failed would end the shell.
  await run(['bash', '-ec', [send('attack'), ...Array(10).fill(send('fine'))].join('\n')]);
  expect(await writersOf(10_000)).toEqual([]);
  expect(frames.length).toBeLessThan(10);
  expect(await writersOf(1e6)).toEqual(['tc']);
  await eventually(() => frames.length).toBe(10);

  await sh('iptables -t mangle -F MERLIN');
  await host.compare(configAt(1e6));
  expect(await writersOf(1e6)).toEqual(['nft', 'iptables-restore']);
});

test('no packet slips through while filters move between nftables and iptables', async () => {
  const host = new LinuxHost(run, 'eth0');
  const configOf = (statement, texts) =>
    hostWith({ filters: [filterOf({ texts, drops: true, counts: { statement, as: 'sent' } })] });
  await host.replace(configOf(0, []));
  const frames = await capture(shared.lab, 'h1', '-ieth0', 'udp');
  const flood = 'exec 3> /dev/udp/10.0.0.1/9; echo; while :; do echo attack >&3; done';
  const [program, ...args] = shared.lab.commandOn('h1', ['bash', '-ec', flood]);
  const sender = spawn(program, args);
  onTestFinished(() => void sender.kill());
  await once(sender.stdout, 'data');
  for (const [statement, texts] of [['att'], ['ack'], [], []].entries()) {
    await host.replace(configOf(statement + 1, texts));
    expect(await host.readDrops()).toEqual([
      { statement: statement + 1, bytes: expect.toSatisfy((bytes) => bytes > 0) },
    ]);
  }
  expect(frames).toEqual([]);
});

test("another's root qdisc is replaced only on request", async () => {
  await sh('tc qdisc add dev eth0 root handle 7: pfifo');
  const [before, host] = [await state(), new LinuxHost(run, 'eth0')];
  const config = hostWith({ shapers: [shaper(1, 1e6)], filters: [filterOf({ shaper: 1 })] });
  const script = writeOutput('host', { hosts: [config] })('.host.sh');
  await expect(host.replace(config)).rejects.toThrow("(pfifo 7:) that is not Merlin's");
  await expect(run(['sh', script])).rejects.toThrow("not Merlin's");
  await host.replace(undefined);
  expect(await state()).toBe(before);
  await new LinuxHost(run, 'eth0', { replaceForeignQdisc: true }).replace(config);
  expect(await state()).toContain('qdisc htb 4d4c: root');
  expect(() => new LinuxHost(run, 'eth0 root')).toThrow('cannot name an interface');
});
