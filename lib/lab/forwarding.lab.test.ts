import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { shareLab, startLab, topologyOf } from './testing/harness';

const ring = await shareLab(
  topologyOf('h1 s1, h2 s2, h3 s3, h4 s4, s1 s2, s2 s3, s3 s4, s4 s1', {
    h2: { ip: '192.168.7.2' },
    h3: { ip: '172.16.0.1', subnet: '172.16.0.0/16' },
  }),
);

/** The directions that carry more than stray frames. */
const busy = ({ links }) =>
  Object.keys(links)
    .filter((direction) => links[direction] > 0.5)
    .sort();

test('all pairs on a ring ping from cold ARP caches, with no broadcast storm', async () => {
  const hosts = ['h1', 'h2', 'h3', 'h4'];
  const { deploy, exec, pings, lab } = ring;
  const framesOnWires = async () => {
    const devices = JSON.parse(await lab.sandbox.run(['ip', '-json', '-stats', 'link']));
    const wires = devices.filter((device) => /^w\d+$/.test(device.ifname));
    return wires.reduce((sum, wire) => sum + wire.stats64.rx.packets, 0);
  };
  await deploy('[ all : true -> .* ]');
  for (const host of hosts) expect((await exec(host, 'ip', 'neighbour')).stdout).toBe('');
  expect(await framesOnWires()).toBe(0);

  for (const src of hosts) {
    for (const dst of hosts.filter((host) => host !== src)) {
      expect(await pings(src, dst, '-s1472', '-Mdo'), `${src} to ${dst}`).toBe(true);
    }
  }
  await sleep(500);
  // Each host has two others 3 links away and one 4 away; ARP crosses only the asker's link.
  const [echoFrames, arpFrames] = [4 * (3 + 3 + 4) * 2, 12 * 2];
  expect(await framesOnWires()).toBe(echoFrames + arpFrames);
});

test("a multi-homed host follows the objective, on the paper's two-path topology", async () => {
  const { deploy, measure, send, pings } = await startLab(
    topologyOf('h1 s1 3200, s1 s2 3200, s2 h2 3200, h1 s3 800, s3 h2 800'),
  );
  const policy = `foreach (s, d) in cross(h1, h2): udp.dst = 1 -> .* at min(50MB/s);
    foreach (s, d) in cross(h1, h2): udp.dst = 2 -> .* at min(50MB/s);
    [ rest : true -> .* ]`;
  await send('udp', 'h1', 'h2', 1, 2);
  await send('udp', 'h1', 'h2', 2, 2);
  const [long, short] = [
    ['h1>s1', 's1>s2', 's2>h2'],
    ['h1>s3', 's3>h2'],
  ];
  const paths = { shortest: short, 'min-max-ratio': long, 'min-max-reserved': [...long, ...short] };
  for (const [objective, directions] of Object.entries(paths)) {
    await deploy(policy, objective);
    await expect
      .poll(async () => busy(await measure(0.4)), { timeout: 5000 })
      .toEqual(directions.sort());
    expect(await pings('h2', 'h1')).toBe(true);
  }
});

test('a host carries traffic only while the policy names it', async () => {
  const { deploy, measure, send, pings } = await startLab(topologyOf('h1 s1, h2 s1, h3 s1'));
  const hasBridge = (configs) => configs.bridges.some((bridge) => bridge.node === 'h3');
  await send('udp', 'h1', 'h2', 1, 2);
  for (const [path, through] of [
    ['.* h3 .*', true],
    ['.*', false],
  ]) {
    const configs = await deploy(
      `foreach (s, d) in cross(h1, h2): udp.dst = 1 -> ${path}; [ rest : true -> .* ]`,
    );
    expect(hasBridge(configs)).toBe(through);
    const directions = ['h1>s1', 's1>h2', ...(through ? ['h3>s1', 's1>h3'] : [])].sort();
    await expect.poll(async () => busy(await measure(0.4)), { timeout: 5000 }).toEqual(directions);
    expect(await pings('h3', 'h1')).toBe(true);
  }
});

test('a host gets plain frames on the port asked for, even out of a queue', async () => {
  const { deploy, send, exec, ipOf, lab } = ring;
  await deploy('foreach (s, d) in cross(h1, h2): udp.dst = 53 -> .* at min(1Mbps);');
  await send('udp', 'h1', 'h2', 53, 1);
  const { stdout } = await exec('h2', 'timeout', '10', 'tcpdump', '-ennvvq', '-c1', '-ieth0');
  const [h1, h2] = lab.topology.nodes;
  expect(stdout).toContain(`${h1.mac} > ${h2.mac}, IPv4, length 1442`);
  expect(stdout).toContain(`> ${ipOf('h2')}.53: [udp sum ok]`);
});
