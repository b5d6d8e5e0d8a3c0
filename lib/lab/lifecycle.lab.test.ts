import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import {
  createLab,
  createStandingLab,
  openStandingLab,
  removeStandingLab,
  sweepLabs,
} from './index';
import { isRunning } from './processes';
import { readRecord, runDirectoryOf, writeRecord } from './run-directory';
import { requireLab, run, startLab, topologyOf, uniqueName } from './testing/harness';

await requireLab();

const PAIR = topologyOf('h1 s1, s1 h2');

async function machineState() {
  const commands = [
    'ip link',
    'ip route show table all',
    'ip netns',
    'tc qdisc',
    'nft -s list ruleset',
  ];
  const results = await Promise.all(commands.map((command) => run(command.split(' '))));
  expect(results.map((result) => result.status)).toEqual(commands.map(() => 0));
  return [...results.map((result) => result.stdout), readFileSync('/proc/self/mounts', 'utf8')];
}

/** Every process of the machine, with its namespaces. */
function processes() {
  return readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .flatMap((pid) => {
      try {
        const namespaces = ['pid', 'net', 'mnt'].map((kind) =>
          readlinkSync(`/proc/${pid}/ns/${kind}`),
        );
        return [
          { pid: Number(pid), name: readFileSync(`/proc/${pid}/comm`, 'utf8').trim(), namespaces },
        ];
      } catch {
        return [];
      }
    });
}

/** Returns a function that lists what exists of the lab. Namespaces end with their last process. */
function watch(name) {
  const directory = runDirectoryOf(name);
  const { init, keeper } = readRecord(directory);
  const own = processes().find(({ pid }) => pid === init.pid).namespaces;
  return () => [
    ...processes()
      .filter(({ namespaces }) => namespaces.some((ns) => own.includes(ns)))
      .map((p) => p.name),
    ...(isRunning(keeper) ? ['keeper'] : []),
    ...(existsSync(directory) ? [directory] : []),
  ];
}

async function startOwner(name) {
  const args = ['--import=tsx', 'lib/lab/testing/owner.ts', name, JSON.stringify(PAIR)];
  const owner = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void owner.kill('SIGKILL'));
  await once(owner.stdout, 'data');
  return owner;
}

test('a lab changes nothing outside, has no route out, and leaves nothing when closed', async () => {
  const before = await machineState();
  const name = uniqueName();
  const lab = await createLab(name, PAIR);
  onTestFinished(() => lab.close());
  const remains = watch(name);
  await lab.startTraffic({ id: 't', src: 'h1', dst: 'h2', protocol: 'tcp', port: 80 });
  await run(lab.commandOn('h1', ['setsid', '--fork', 'sh', '-c', 'exec sleep 600 >&- 2>&-']));
  await expect.poll(remains).toEqual(expect.arrayContaining(['ovs-vswitchd', 'iperf3', 'sleep']));
  expect(await machineState()).toEqual(before);
  const routes = async (node) => (await run(lab.commandOn(node, ['ip', 'route']))).stdout.trim();
  expect(await routes('h1')).toBe(`${PAIR.nodes[1].ip} dev eth0 scope link congctl cubic`);
  expect(await routes('s1')).toBe('');

  await lab.close();
  expect(remains()).toEqual([]);
  expect(await machineState()).toEqual(before);
  await expect(lab.readCounters()).rejects.toThrow('no longer running');
});

test('nothing is left after kill -9 of the owner', async () => {
  const before = await machineState();
  const name = uniqueName();
  const owner = await startOwner(name);
  const remains = watch(name);
  await expect.poll(remains).toEqual(expect.arrayContaining(['ovs-vswitchd', 'iperf3', 'keeper']));
  owner.kill('SIGKILL');
  await expect.poll(remains, { timeout: 10_000 }).toEqual([]);
  expect(await machineState()).toEqual(before);
});

test('a sweep removes a lab whose keeper died too, and no other', async () => {
  const [dead, standing] = [uniqueName(), uniqueName()];
  const { deploy, pings } = await startLab(PAIR);
  await createStandingLab(standing, PAIR);
  onTestFinished(() => removeStandingLab(standing));
  const owner = await startOwner(dead);
  const remains = watch(dead);
  await sweepLabs();
  expect(remains()).toContain('ovs-vswitchd');
  await expect(removeStandingLab(dead)).rejects.toThrow(`belongs to process ${owner.pid}`);
  await expect(createLab(dead, PAIR)).rejects.toThrow('already up');

  process.kill(readRecord(runDirectoryOf(dead)).keeper.pid, 'SIGKILL');
  owner.kill('SIGKILL');
  await once(owner, 'exit');
  expect(remains()).toContain(runDirectoryOf(dead));
  await sweepLabs();
  await expect.poll(remains).toEqual([]);

  expect(
    (await openStandingLab(standing).readCounters()).nodes.get('s1').ports.counts,
  ).toHaveLength(2);
  await deploy('[ all : true -> .* ]');
  expect(await pings('h1', 'h2')).toBe(true);
});

test('a failed bring-up leaves nothing', async () => {
  const name = uniqueName();
  const nodes = PAIR.nodes.map((node) => (node.name === 'h2' ? { ...node, mac: 'none' } : node));
  await expect(createLab(name, { ...PAIR, nodes })).rejects.toThrow('"none" is invalid');
  // The keeper removes the directory only once every process in the lab has ended.
  expect(existsSync(runDirectoryOf(name))).toBe(false);
});

test('a bad name or too large a topology is refused', async () => {
  await expect(createLab('../etc', PAIR)).rejects.toThrow('cannot name a lab');
  const star = topologyOf(Array.from({ length: 200 }, (_, i) => `h${i} s1`).join());
  await expect(createLab(uniqueName(), star)).rejects.toThrow('up to 200 nodes');
});

test("a newer Merlin's lab is refused by name, and is not swept away", async () => {
  const name = uniqueName();
  const directory = runDirectoryOf(name);
  const file = `${directory}/lab.json`;
  mkdirSync(directory);
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  writeRecord(directory, {});
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({ format: 1 });

  writeFileSync(file, JSON.stringify({ format: 2, owner: { pid: 1, started: 'long ago' } }));
  const refusal = `${file} has format 2, and this Merlin reads up to 1.`;
  expect(() => openStandingLab(name)).toThrow(refusal);
  await expect(removeStandingLab(name)).rejects.toThrow(refusal);
  await expect(createLab(name, PAIR)).rejects.toThrow(refusal);
  await sweepLabs();
  expect(existsSync(file)).toBe(true);
});
