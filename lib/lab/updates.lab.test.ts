import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { functionTotals } from '@/lib/deploy/telemetry/counters';
import { compileText } from '@/lib/pipeline/testing/run';
import { renumber } from '@/lib/update/renumber';
import { stageUpdate } from '@/lib/update/stages';
import { EMPTY_STATE, nodeStates, NOTHING } from '@/lib/update/version';
import { updateLab } from './deploy';
import { eventually, shareLab, topologyOf } from './testing/harness';

const logs = { functions: ['log'] };
const shared = await shareLab(
  topologyOf('h1 s1, s1 m1, m1 s2, s1 m2, m2 s2, s2 h2', { m1: logs, m2: logs }),
);

const avoiding = (middlebox) => `!(!(.* log .*) | .* ${middlebox} .*)`;

/** Two idle statements keep both functions running, so that their counts last. */
const compileAvoiding = (middlebox) =>
  compileText(
    `[ stream : udp.dst = 9 and ip.dst = ${shared.ipOf('h2')} -> ${avoiding(middlebox)} ;
       one : udp.dst = 1 -> ${avoiding('m1')} ; two : udp.dst = 2 -> ${avoiding('m2')} ],
     min(stream, 10Mbps)`,
    shared.lab.topology,
  );

// A packet for each millisecond until its input ends. Then it prints how many it sent.
const SENDER = `
const socket = require('node:dgram').createSocket('udp4');
const start = performance.now();
let sent = 0, left = 0;
const timer = setInterval(() => {
  while (sent < performance.now() - start) socket.send(String(sent++), 9, process.argv[1], () => left++);
}, 1);
process.stdin.resume().on('end', () => {
  clearInterval(timer);
  setInterval(() => left === sent && process.stdout.write(sent + '\\n', process.exit), 5);
});`;

const RECEIVER = `
const socket = require('node:dgram').createSocket({ type: 'udp4', recvBufferSize: 2 ** 24 });
socket.bind(9, () => console.log('ready')).on('message', (text) => console.log(String(text)));
process.stdin.resume().on('end', process.exit);`;

async function startStream() {
  const start = (host, script) => {
    const argv = [process.execPath, '-e', script, shared.ipOf('h2')];
    const [program, ...args] = shared.lab.commandOn(host, argv);
    const child = spawn(program, args);
    onTestFinished(() => void child.stdin.end());
    const lines = [];
    createInterface(child.stdout).on('line', (line) => lines.push(line));
    return { child, lines };
  };
  const { lines: arrived } = start('h2', RECEIVER);
  await eventually(() => arrived.shift()).toBe('ready');
  const sender = start('h1', SENDER);
  const flows = async () => {
    const before = arrived.length;
    await expect
      .poll(() => arrived.length, { timeout: 20_000, interval: 5 })
      .toBeGreaterThan(before + 20);
  };
  await flows();

  /** Ends the stream while the path is whole, and gives the numbers that never arrived. */
  async function stop() {
    sender.child.stdin.end();
    await eventually(() => sender.lines.length).toBe(1);
    const sent = Number(sender.lines[0]);
    await eventually(() => arrived.includes(String(sent - 1))).toBe(true);
    const numbers = new Set(arrived.map(Number));
    const lost = Array.from({ length: sent }, (_, n) => n).filter((n) => !numbers.has(n));
    return { sent, lost, arrived: arrived.length };
  }
  return { flows, stop };
}

let running = NOTHING;

async function deploy({ configs }) {
  const next = renumber(running, { topology: shared.lab.topology, configs });
  const update = stageUpdate(running, next);
  await updateLab(shared.lab, update, () => (running = next));
  return update;
}

async function seenByFunctions() {
  const totals = functionTotals(await shared.lab.readCounters());
  return totals.map(({ seenPackets }) => seenPackets);
}

test('paths flip 20 times under 1,000 packets a second, and none is lost or skips its function', async () => {
  const versions = await Promise.all(['m1', 'm2'].map(compileAvoiding));
  await deploy(versions[0]);
  const stream = await startStream();
  for (let flip = 1; flip <= 20; flip++) {
    expect((await deploy(versions[flip % 2])).needsDrain).toBe(true);
  }
  const { sent, lost, arrived } = await stream.stop();
  const [atM1, atM2] = await seenByFunctions();
  expect({ lost, arrived, seen: atM1 + atM2 }).toEqual({ lost: [], arrived: sent, seen: sent });
  expect(Math.min(atM1, atM2)).toBeGreaterThan(sent / 4);
});

test('one flip with no stages does lose packets', async () => {
  const [first, second] = await Promise.all(['m1', 'm2'].map(compileAvoiding));
  await deploy(first);
  const stream = await startStream();
  const states = nodeStates(renumber(running, { ...running, configs: second.configs }).configs);
  for (const node of ['m2', 's2', 's1', 'h1', 'h2', 'm1']) {
    await shared.lab.setNode(node, states.get(node) ?? EMPTY_STATE);
  }
  await stream.flows();
  expect((await stream.stop()).lost.length).toBeGreaterThan(0);
});

test('a link that is cut is down at both ends, and the lab says so unasked', async () => {
  const { lab } = shared;
  let down;
  lab.watch(async () => (down = await lab.readDownPorts()));
  await eventually(() => down).toEqual([]);
  await lab.setLink('m1', 's1', 'down');
  const { aPort, bPort } = lab.topology.links[1];
  await eventually(() => down).toEqual([
    { node: 's1', port: aPort },
    { node: 'm1', port: bPort },
  ]);
  await lab.setLink('s1', 'm1', 'up');
  await eventually(() => down).toEqual([]);
});

test("a link's queue that is deleted by hand is found and mended", async () => {
  const { lab, exec } = shared;
  const state = nodeStates((await compileAvoiding('m2')).configs).get('s1');
  await lab.setNode('s1', state);
  expect(await lab.compareNode('s1', state)).toEqual([]);
  await exec('s1', 'tc', 'class', 'delete', 'dev', 'w1', 'classid', '1:8001');
  expect(await lab.compareNode('s1', state)).toMatchObject([{ part: 'queues', kind: 'missing' }]);
  await lab.setNode('s1', state);
  expect(await lab.compareNode('s1', state)).toEqual([]);
});
