import { describe, expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import { randomPolicy, randomPredicate, randomTopology } from '@/lib/pipeline/testing/generate';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { restate } from '../restate';
import { verifyRefinement } from '../verify';
import { compose } from '.';

const topology = sketch('h1-s1-s2-h4 h2-s1 h3-s1 s1-s3-s2 s1-m1 m1:dpi,log');
const ROOT = `[ up : ip.dst = 10.0.0.4 -> .* ;
  rest : true -> .* ],
max(up, 60Mbps) and min(up, 6Mbps)`;

const tenant = (name, predicate, share, more = {}) => ({
  id: name,
  name,
  parentId: null,
  predicate,
  locations: [],
  share,
  refinement: null,
  ...more,
});
const from = (host) => `ip.src = 10.0.0.${host} and ip.dst = 10.0.0.4`;
const ratesOf = ({ statements }) =>
  Object.fromEntries(
    statements.map(({ name, rates }) => [
      name,
      rates && [rates.minBps / 1e6, rates.maxBps && rates.maxBps / 1e6],
    ]),
  );
const errorsOf = (diagnostics) => diagnostics.filter(({ severity }) => severity === 'error');
const SPLIT = `[ web : ${from(1)} and tcp.dst = 80 -> .* log .* ; other : ${from(1)} -> .* ],
max(web, 15Mbps) and max(other, 5Mbps)`;

test('with no tenant the text is the same, and a summed cap is a pool', () => {
  const text =
    '[ x : udp.dst = 1 -> .* ; y : udp.dst = 2 -> .* ; z : udp.dst = 3 -> .* ], max(x + y + z, 9Mbps) and max(z, 1Mbps)';
  expect(compose(text, topology, [])).toMatchObject({
    text,
    pools: [
      { sizeBps: 8e6, statements: ['x', 'y'] },
      { sizeBps: 1e6, statements: ['z'] },
    ],
  });
  expect(compose('[ x : true -> nowhere ]', topology, [])).toBeUndefined();
});

test('tenants come first, and the parent keeps what they leave', async () => {
  const composition = compose(ROOT, topology, [
    tenant('a', from(1), 1 / 3, { refinement: SPLIT }),
    tenant('b', from(2), 0.25, { locations: ['s1', 's2'] }),
    tenant('c', 'tcp.dst = 80', 0.2, { parentId: 'a' }),
  ]);
  expect(composition.standings).toMatchObject([
    { id: 'a', state: 'refined', capBps: 20e6, guaranteeBps: 2e6 },
    { id: 'c', state: 'projected', capBps: 3e6 },
    {
      id: 'b',
      projection: `[ up : ${from(2)} -> !(.* {m1, s3} .*) ],\nmin(up, 1.5Mbps)\nand max(up, 15Mbps)\n`,
    },
  ]);
  expect(ratesOf(composition)).toEqual({
    'c/web': [0, 3],
    'a/other': [0, 5],
    'b/up': [1.5, 15],
    up: [2.5, 25],
    rest: [0, null],
  });
  expect(composition.pools).toMatchObject([
    {
      sizeBps: 60e6,
      statements: ['up'],
      accounts: [
        {
          delegation: 'a',
          shareBps: 20e6,
          pools: [
            { sizeBps: 15e6, statements: [], accounts: [{ shareBps: 3e6 }] },
            { statements: ['a/other'] },
          ],
        },
        { delegation: 'b', shareBps: 15e6 },
      ],
    },
  ]);
  const { report } = await compileText(composition.text, topology, { check: true });
  const { statements, diagnostics } = restate(report, composition, ROOT, topology);
  expect(statements.map(({ owner, line }) => owner ?? line)).toEqual(['c', 'a', 'b', 1, 2]);
  expect(diagnostics).toEqual([]);
});

test('the outline changes with paths, and not with rates', () => {
  const outline = (refinement) =>
    compose(ROOT, topology, [tenant('a', from(1), 0.5, { refinement })]).outline;
  expect(outline(SPLIT.replace('15', '7'))).toBe(outline(SPLIT));
  expect(outline(SPLIT.replace('log', 'dpi'))).not.toBe(outline(SPLIT));
  expect(outline(SPLIT.replace('15', '0'))).not.toBe(outline(SPLIT));
});

test('a refinement falls back when its parent changes, or if it has no path', () => {
  const standing = (root, refinement) =>
    compose(root, topology, [tenant('a', from(1), 1 / 3, { refinement })]).standings[0];
  expect(standing(ROOT.replace('60', '30'), SPLIT)).toMatchObject({
    state: 'fallen-back',
    diagnostics: expect.arrayContaining([
      expect.objectContaining({ message: expect.stringContaining('add up to 20 Mbps') }),
    ]),
  });
  expect(standing(ROOT, SPLIT.replace('.* log .*', 'h1 h4')).state).toBe('fallen-back');
});

describe('a grant is void', () => {
  test.each([
    [
      tenant('b', 'tcp.dst = 80', 0.1),
      'overlaps that of a\nfor example, both have a packet from h1 to h4',
    ],
    [
      tenant('b', from(2), 0.6),
      "the shares of a and b add up to 6.6 Mbps, but the parent's guarantee for up is 6 Mbps",
    ],
    [tenant('b', from(9), 0.1), "matches none of the parent's packets"],
    [tenant('b', 'tcp.port = 1', 0.1), 'there is no field called'],
    [tenant('b', from(2), 0.1, { locations: ['s11'] }), 'no node called s11; did you mean s1?'],
    [tenant('b', from(2), 0.1, { locations: ['s1'] }), 'has no path from h2 to h4'],
  ])('%#', (later, why) => {
    const { standings } = compose(ROOT, topology, [
      tenant('a', from(1), 0.5),
      later,
      tenant('c', 'true', 1, { parentId: 'b' }),
    ]);
    expect(standings.map(({ state }) => state)).toEqual(['projected', 'void', 'void']);
    expect(standings[1].diagnostics[0].message).toContain(why);
  });

  test("when it leaves too little for the parent's guarantees", () => {
    const root =
      '[ x : udp.dst = 1 -> .* ; y : udp.dst = 2 -> .* ], max(x + y, 100Mbps) and min(x, 60Mbps)';
    const [{ diagnostics }] = compose(root, topology, [tenant('a', 'udp.dst = 2', 0.5)]).standings;
    expect(diagnostics[0].message).toContain('leaves 50 Mbps');
  });
});

test("a choice that no tenant touches is still the compiler's", async () => {
  const root = `[ big : udp.dst = 1 -> .* ; ${ROOT.slice(1)} and (min(big, 9Tbps) or min(big, 12Mbps))`;
  const composition = compose(root, topology, [tenant('a', 'tcp.dst = 22', 0.5)]);
  expect(ratesOf(composition).big).toBeNull();
  const { report } = await compileText(composition.text, topology);
  expect(report.statements.find(({ name }) => name === 'big').minBps).toBe(12e6);
});

test('a share that cannot be negotiated is kept out of every pool above it', () => {
  const halves = `[ web : ${from(1)} and tcp.dst = 80 -> .* ; other : ${from(1)} -> .* ], max(web, 10Mbps) and max(other, 20Mbps)`;
  const across = `[ all : ${from(1)} and ip.proto = tcp -> .* ], max(all, 5Mbps)`;
  const { pools } = compose(ROOT, topology, [
    tenant('a', from(1), 0.5, { refinement: halves }),
    tenant('b', 'ip.proto = tcp', 0.5, { parentId: 'a', refinement: across }),
  ]);
  expect(pools).toMatchObject([
    { sizeBps: 45e6, accounts: [{ shareBps: 15e6, pools: [{ sizeBps: 5e6 }, { sizeBps: 10e6 }] }] },
    { owner: 'b', sizeBps: 5e6 },
  ]);
});

test('a projection always verifies, and so does a whole tree against its root', async () => {
  const seen = { projected: 0, void: 0, nested: 0, whole: 0 };
  for (const seed of seeds(60)) {
    const random = new Random(seed);
    const network = randomTopology(random);
    const { text } = randomPolicy(random, network, { payloads: random.chance(0.2) });
    if (errorsOf(checkPolicy(text, network)).length > 0) continue;
    const where = `seed ${seed}\n${text}`;
    const grant = (at, predicate) => {
      const locations = random.chance(0.3)
        ? network.nodes.flatMap(({ name }) => (random.chance(0.85) ? name : []))
        : [];
      const parentId = at > 0 && random.chance(0.5) ? `t${random.between(0, at - 1)}` : null;
      return tenant(`t${at}`, predicate, random.pick([0.1, 1 / 3, 0.5, 1]), {
        locations,
        parentId,
      });
    };

    const all = grant(0, 'true');
    const [{ projection }] = compose(text, network, [all]).standings;
    if (projection && !all.locations.length) {
      expect(errorsOf(verifyRefinement(text, projection, network).diagnostics), where).toEqual([]);
      seen.whole++;
    }

    const tree = random.list(1, 4, (at) =>
      grant(at, randomPredicate(random, { payloads: true }, 1).source),
    );
    const composition = compose(text, network, tree);
    const verdict = verifyRefinement(text, composition.text, network);
    expect(errorsOf(verdict.diagnostics), `${where}\n----\n${composition.text}`).toEqual([]);
    const { report } = await compileText(composition.text, network, { check: false });
    const planned = report.statements.filter(({ classes }) => classes > 0).map(({ name }) => name);
    expect(planned, `${where}\n${JSON.stringify(report.diagnostics)}`).toEqual(
      composition.statements.map(({ name }) => name),
    );

    const projectionOf = (id) => composition.standings.find((one) => one.id === id).projection;
    const echoed = compose(
      text,
      network,
      tree.map((one) => ({ ...one, refinement: projectionOf(one.id) })),
    );
    expect(
      echoed.standings.filter(({ state }) => state === 'fallen-back'),
      where,
    ).toEqual([]);
    expect(echoed.text, where).toBe(composition.text);
    for (const { id, state } of composition.standings) {
      seen[state]++;
      if (state !== 'void' && tree.find((one) => one.id === id).parentId) seen.nested++;
    }
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});
