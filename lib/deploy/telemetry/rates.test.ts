import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { NOTHING } from '@/lib/update/version';
import { bridge, dumbbell, rule } from '../simulator/testing/dumbbell';
import { combineCounters, nodeCounters } from './counters';
import { Layout } from './layout';
import { bounded, MAX_LISTED } from './lists';
import { loadsBetween } from './loads';
import { measureBetween } from './rates';

const NODES = ['s0', 's1', 's2', 's3'];
const topology = {
  version: 1,
  nodes: NODES.map((name) => ({ name, kind: 'switch' })),
  links: [{ a: 's0', aPort: 1, b: 's1', bPort: 1, capacityBps: 1e9 }],
};
const layoutOf = (statements, bridges) =>
  new Layout({ topology, configs: { ...NOTHING.configs, statements, bridges } }, []);

/** Counts that each run at a steady rate of their own, on nodes whose clocks disagree. */
function randomNetwork(random) {
  const names = random.shuffled(['web', '', 'video', 'dns', '']);
  const sources = NODES.flatMap((node) =>
    names.flatMap((name, statement) =>
      ['sent', 'delivered']
        .filter(() => name && random.chance(0.5))
        .map((as) => {
          const bytesPerMs = random.chance(0.2) ? 0 : random.between(1, 1e5);
          return { node, name, statement, as, bytesPerMs, since: -5000, start: 0, rules: 9 };
        }),
    ),
  );
  const bridges = NODES.map((node) =>
    bridge(
      node,
      sources
        .filter((source) => source.node === node)
        .map(({ statement, as }) => rule({ counts: { statement, as } })),
    ),
  );
  const offsets = new Map(NODES.map((node) => [node, random.between(-1e9, 1e9)]));
  return { names, sources, offsets, layout: layoutOf(names, bridges) };
}

test.each(seeds(30))('a rate is exact, or a gap where something happened (seed %i)', (seed) => {
  const random = new Random(seed);
  const { names, sources, offsets, layout } = randomNetwork(random);
  const readAt = new Map();
  let before;
  let wereSilent = NODES;
  let known = 0;
  for (let second = 0; second < 30; second++) {
    const silent = NODES.filter(() => random.chance(0.05));
    const disturbed = new Set();
    const readings = NODES.map((node) => {
      const now = 1000 * second + random.between(0, 400);
      const own = sources.filter((source) => source.node === node && source.bytesPerMs > 0);
      for (const source of own.filter(() => second > 0 && random.chance(0.04))) {
        disturbed.add(source);
        const happening = random.pick(['reset', 'inherit', 'remove']);
        // Each of these may leave the sum higher than it was.
        if (happening === 'remove') {
          source.rules--;
          source.start -= Math.min(source.start, 100);
        } else {
          source.since = readAt.get(node) + 1;
          source.start = happening === 'reset' ? 0 : 1e12;
        }
      }
      readAt.set(node, now);
      const counts = own.map(({ statement, as, bytesPerMs, since, start, rules }) => {
        const ageMs = now - since;
        return { statement, as, rules, ageMs, bytes: start + bytesPerMs * ageMs };
      });
      const reading = nodeCounters.parse({ rules: { at: now + offsets.get(node), counts } });
      return [node, silent.includes(node) ? undefined : reading];
    });
    const after = combineCounters(1000 * second, readings);
    const { statements } = measureBetween(before, after, layout).rates;

    const expected = (name, as) => {
      const own = sources.filter((source) => source.name === name && source.as === as);
      const isTouched = (source) =>
        disturbed.has(source) || [...silent, ...wereSilent].includes(source.node);
      if (own.some(isTouched)) return null;
      known++;
      return own.reduce((sum, { bytesPerMs }) => sum + 8000 * bytesPerMs, 0);
    };
    expect(statements).toMatchObject(
      names.filter(Boolean).map((name) => ({
        name,
        sentBps: expected(name, 'sent'),
        deliveredBps: expected(name, 'delivered'),
      })),
    );
    [before, wereSilent] = [after, silent];
  }
  expect(known).toBeGreaterThan(60);
});

const oneRule = layoutOf(['web'], [bridge('s0', [rule({ counts: { statement: 0, as: 'sent' } })])]);
const reading = (at, bytes, nodeAt = at) => {
  const counts = bytes === undefined ? [] : [{ statement: 0, as: 'sent', bytes }];
  return combineCounters(at, [['s0', { rules: { at: nodeAt, counts } }]]);
};

test.each([
  ['a first count', reading(0), reading(1000, 100), 800],
  ['a count that fell', reading(0, 100), reading(1000, 99), null],
  ['a count that has gone', reading(0, 100), reading(1000), null],
  ['the same reading twice', reading(0, 100), reading(1000, 100, 0), null],
  ['a long silence', reading(0, 100), reading(60_000, 200), null],
])('%s', (_name, before, after, sentBps) => {
  expect(measureBetween(before, after, oneRule).rates.statements).toMatchObject([{ sentBps }]);
});

test('a link is read at its far end or else its near one, and a queue that restarts is a gap', () => {
  const at = (time, bytes, droppedPackets, nodes) => {
    const ports = (receivedBytes, sentBytes) => ({
      ports: { at: time, counts: [{ port: 1, receivedBytes, sentBytes }] },
    });
    const queue = { port: 1, id: 0, bytes, packets: bytes / 100, droppedPackets, backlogBytes: 0 };
    const s0 = { ...ports(0, 2 * time), queues: { at: time, counts: [queue] } };
    return combineCounters(time, Object.entries({ s0, s1: ports(time, 0) }).slice(0, nodes));
  };
  const link = (before, after) => measureBetween(before, after, oneRule).rates.links[0];
  expect(link(at(0, 0, 0, 2), at(1000, 500, 3, 2))).toEqual({
    abBps: 8000,
    baBps: 0,
    abDropBps: 2400,
    baDropBps: null,
  });
  expect(link(at(0, 900, 0, 2), at(1000, 500, 3, 1))).toMatchObject({
    abBps: 16_000,
    abDropBps: null,
  });
});

test.each([
  ['its meter', { metered: 800, portSent: 200, backlogBytes: 0 }, [1600, 6400, 0]],
  ['its socket', { metered: 0, portSent: 500, backlogBytes: 116_250 }, [4000, 0, 4000]],
])(
  'what Open vSwitch counts as delivered, and %s drops, is taken off',
  async (_name, counts, expected) => {
    const topology = dumbbell();
    const text = '[ x : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 -> .* ], max(x, 1Mbps)';
    const { configs } = await compilePolicy(text, topology, {
      objective: 'shortest',
      timeLimitSeconds: 9,
    });
    const [before, after] = [0, 1].map((second) => {
      const reading = (...list) => ({ at: 1000 * second, counts: list });
      const [bytes, sentBytes] = [1000 * second, counts.portSent * second];
      const queue = { bytes: sentBytes, packets: second, droppedPackets: 0 };
      const s1 = {
        rules: reading(
          { statement: 0, as: 'sent', port: 1, bytes },
          { statement: 0, as: 'delivered', mac: 0x020000000002, bytes },
        ),
        meters: reading({ id: 1, droppedBytes: counts.metered * second }),
        ports: reading({ port: 2, receivedBytes: 0, sentBytes }),
        queues: reading({ port: 2, id: 0, ...queue, backlogBytes: counts.backlogBytes }),
      };
      return combineCounters(1000 * second, Object.entries({ s1, h1: { shapers: reading() } }));
    });
    const { statements } = measureBetween(
      before,
      after,
      new Layout({ topology, configs }, []),
    ).rates;
    const [{ deliveredBps, policyDropBps, queueDropBps }] = statements;
    expect([deliveredBps, policyDropBps, queueDropBps]).toEqual(expected);
  },
);

test.each([
  ['keeps its rate', 1e6, 4000],
  ['has a new rate, and so counts from 0', 2e6, 12_000],
])('the drops of a meter that %s', (_name, rateBps, expected) => {
  const read = (at, count) =>
    combineCounters(at, [['s1', { meters: { at, counts: [{ id: 1, ...count }] } }]]);
  const before = read(0, { droppedBytes: 1000, rateBps: 1e6 });
  const after = read(1000, { droppedBytes: 1500, rateBps });
  expect(loadsBetween(before, after).at('s1').meters.of(1)).toBe(expected);
});

test('a sample of 11,000 statements and 55,000 queues lists only what is busy, up to a limit', () => {
  const names = Array.from({ length: 11_000 }, (_, index) => `x${index}`);
  const queues = Array.from({ length: 55_000 }, (_, index) => ({
    id: index + 1,
    statement: index % names.length,
    minBps: 1,
  }));
  const rules = names.map((_, statement) => rule({ counts: { statement, as: 'sent' } }));
  const layout = layoutOf(names, [bridge('s0', rules, { ports: [{ port: 1, queues }] })]);
  const sampleWith = (busy) => {
    const [before, after] = [0, 1000].map((at) => {
      const counts = names
        .slice(0, busy)
        .map((_, n) => ({ statement: n, as: 'sent', bytes: at * (n + 1) }));
      const node = { rules: { at, counts }, queues: { at, counts: [] } };
      return combineCounters(at, [
        ['s0', node],
        ['s1', { queues: node.queues }],
      ]);
    });
    return bounded(measureBetween(before, after, layout).rates);
  };
  expect(sampleWith(2)).toMatchObject({
    statements: [{ name: 'x0' }, { name: 'x1' }],
    queues: [],
    partial: [],
  });
  const { statements, partial } = sampleWith(5000);
  expect([statements.length, statements[0].name, partial]).toEqual([
    MAX_LISTED,
    'x4999',
    ['statements'],
  ]);
  const silent = bounded(measureBetween(undefined, combineCounters(0, []), layout).rates);
  expect([silent.queues.length, silent.partial]).toEqual([MAX_LISTED, ['statements', 'queues']]);
});
