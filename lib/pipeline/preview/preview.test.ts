import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { renumber } from '@/lib/update/renumber';
import { NOTHING } from '@/lib/update/version';
import { previewUpdate } from '.';
import { topologyOf } from '../testing/generate';
import { compileText, sketch } from '../testing/run';
import { randomScenario } from '../testing/scenario';

const SQUARE = sketch('h1-s1-s2-h2 s1-s3-s2 m1-s1 m1:dpi');
const NO_CLASSES = { counts: {}, statements: [], omittedStatements: 0 };
const EMPTY = { devices: [], interrupted: [], overLimit: [], ...NO_CLASSES };

async function version(text, topology = SQUARE, options = {}) {
  const { plan, configs } = await compileText(text, topology, { check: false, ...options });
  return plan && JSON.parse(JSON.stringify({ topology, plan, configs }));
}

const preview = async (before, after) => previewUpdate(await version(before), await version(after));
const countsOf = ({ statements }) =>
  Object.fromEntries(statements.map(({ name, counts }) => [name, counts]));

const web = (path = '.*', formula = '') =>
  `[ web : ip.src = 10.0.0.1 and tcp.dst = 80 -> ${path} ; rest : true -> .* ] ${formula}`;

test('a comment and the position of a node change nothing', async () => {
  let compiled = 0;
  for (const seed of seeds(20)) {
    const { topology, text } = randomScenario(new Random(seed));
    const first = await version(text, topology);
    if (!first) continue;
    // A deploy leaves out the rules that no packet reaches.
    const running = { ...first, ...renumber(NOTHING, first) };
    const dragged = { ...topology, nodes: topology.nodes.map((node) => ({ ...node, x: 7, y: 9 })) };
    const next = await version(`# a note\n${text}`, dragged, { keep: running });
    expect(previewUpdate(running, next), `seed ${seed}`).toEqual(EMPTY);
    compiled++;
  }
  expect(compiled).toBeGreaterThan(5);
});

test('the first deployment adds every class, and only adds to devices', async () => {
  const next = await version(web());
  const { devices, counts, statements } = previewUpdate(undefined, next);
  expect(counts).toEqual({ added: 3 });
  expect(statements[0]).toMatchObject({ name: 'web', status: 'added', count: 1 });
  const added = next.configs.bridges.find(({ node }) => node === 's1').rules.length;
  const changes = { rules: { added, changed: 0, removed: 0 } };
  expect(devices).toContainEqual({ node: 's1', changes });
});

test('a class that moves and changes its rates is shown before and after', async () => {
  const { statements } = await preview(
    web('.*', ', min(web, 10Mbps)'),
    web('.* dpi .* s3 .*', ', min(web, 5Mbps) and max(web, 20Mbps)'),
  );
  expect(statements.map(({ classes }) => classes)).toEqual([
    [
      {
        src: 'h1',
        dst: 'h2',
        kinds: ['moved', 'guaranteeLowered', 'capLowered'],
        before: { path: ['h1', 's1', 's2', 'h2'], functions: [], minBps: 10e6, cap: null },
        after: {
          path: ['h1', 's1', 'm1', 's1', 's3', 's2', 'h2'],
          functions: [{ name: 'dpi', at: 'm1' }],
          minBps: 5e6,
          cap: { maxBps: 20e6, per: 'sender' },
        },
      },
    ],
  ]);
});

test('a change of rates touches no rule', async () => {
  const { counts, devices } = await preview(
    web('.*', ', min(web, 10Mbps) and max(web, 20Mbps)'),
    web('.*', ', min(web, 20Mbps) and max(web, 30Mbps)'),
  );
  expect(counts).toEqual({ guaranteeRaised: 1, capRaised: 1 });
  const parts = new Set(devices.flatMap(({ changes }) => Object.keys(changes)));
  expect(parts).toEqual(new Set(['meters', 'queues', 'shapers']));
});

test('a class that goes is called dropped only if no other statement takes its packets', async () => {
  const after = async (text) => countsOf(await preview(web(), text));
  expect(await after('[ rest : true -> .* ]')).toEqual({
    rest: { packets: 1 },
    web: { removed: 1 },
  });
  expect(await after(web('drop'))).toEqual({ web: { dropped: 1 } });
  expect(await after('[ rest : !(ip.src = 10.0.0.1 and tcp.dst = 80) -> .* ]')).toEqual({
    web: { dropped: 1 },
  });
});

test('a class that loses packets to a wider drop is called dropped', async () => {
  const policy = (ports) => `[ block : tcp.dst in {${ports}} -> drop ; rest : true -> .* ]`;
  expect(countsOf(await preview(policy('23'), policy('21, 23')))).toEqual({
    block: { packets: 2 },
    rest: { dropped: 2 },
  });
});

test('packets are compared by what they hold, whatever other texts the policy tests', async () => {
  const worm = 'worm : udp.dst = 1 and payload contains "worm" -> drop';
  const other = 'other : udp.dst = 2 and payload contains "a worm" -> drop';
  expect(countsOf(await preview(`[ ${worm} ]`, `[ ${other} ; ${worm} ]`))).toEqual({
    other: { dropped: 2 },
  });
  expect(countsOf(await preview(`[ ${worm} ]`, `[ ${worm.replace('"w', '"W')} ]`))).toEqual({
    worm: { packets: 2 },
  });
});

test('classes are matched by name across topologies, and the list is bounded', async () => {
  const text = '[ all : true -> .* ]';
  const crowd = Array.from({ length: 4 }, (_, index) => ({ name: `a${index}`, kind: 'host' }));
  const grown = topologyOf(
    [...crowd, ...SQUARE.nodes.toReversed()],
    [...crowd.map(({ name }) => ({ a: name, b: 's3' })), ...SQUARE.links.toReversed()],
  );
  const [small, large] = [await version(text), await version(text, grown)];
  const [{ counts, classes }] = previewUpdate(small, large).statements;
  expect([counts, classes.length]).toEqual([{ added: 28 }, 10]);
  expect(previewUpdate(large, small).counts).toEqual({ dropped: 28 });
});

test('a device that cannot hold both versions is named, as is a host that gains a bridge', async () => {
  const topology = sketch('h1-s1-s2-h2 s1-s3-s2 h3-s2 h3:dpi');
  const [before, after] = [web('.*', ', min(web, 1Mbps)'), web('.* dpi .*', ', min(web, 1Mbps)')];
  const [running, next] = [await version(before, topology), await version(after, topology)];
  const rulesOf = ({ configs }) => configs.bridges.find(({ node }) => node === 's2').rules.length;
  const limit = Math.max(rulesOf(running), rulesOf(next));
  next.topology.nodes.find(({ name }) => name === 's2').limits = { rules: limit, queues: 100 };
  const { overLimit, interrupted } = previewUpdate(running, next);
  expect(overLimit).toMatchObject([{ node: 's2', kind: 'rules', limit }]);
  expect(overLimit[0].needs).toBeGreaterThan(limit);
  expect(interrupted).toEqual(['h3']);
});
