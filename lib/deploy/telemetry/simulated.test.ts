import { expect, test } from 'vitest';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { renumber } from '@/lib/update/renumber';
import { nodeStates, NOTHING } from '@/lib/update/version';
import { createSimulator } from '../simulator';
import { dumbbell } from '../simulator/testing/dumbbell';
import { FLOOD, TCP } from '../simulator/testing/measure';
import { guaranteesOf } from './class-places';
import { combineCounters } from './counters';
import { judgeGuarantees } from './guarantees';
import { Layout } from './layout';
import { bounded } from './lists';
import { measureBetween } from './rates';

const WEB = 'web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 and (tcp.dst = 80 or udp.dst = 80)';
const policy = (formula = '', path = '.*') =>
  `[ ${WEB} -> ${path} ; flood : udp.dst = 9 -> .* ; no : udp.dst = 7 -> drop ; rest : true -> .* ]${formula && `, ${formula}`}`;
const GUARANTEED = policy('min(web, 80Mbps)');
const udp = (mbps, fields = {}) => ({ ...TCP, protocol: 'udp', rateBps: mbps * 1e6, ...fields });

async function compile(text, topology) {
  const compiled = await compilePolicy(text, topology, {
    objective: 'shortest',
    timeLimitSeconds: 30,
  });
  if (!compiled.configs) throw new Error(JSON.stringify(compiled.report.diagnostics));
  return compiled;
}

/** The devices hold `text`, after `earlier`, and then `damage`. What was `promised` may be more. */
async function measure(text, flows, options = {}) {
  const { topology = dumbbell(), promised = text, earlier, damage, silent } = options;
  const versionOf = async (one) => ({ topology, configs: (await compile(one, topology)).configs });
  const version = renumber(earlier ? await versionOf(earlier) : NOTHING, await versionOf(text));
  const layout = new Layout(
    version,
    guaranteesOf((await compile(promised, topology)).plan, topology),
  );
  let time = 0;
  const target = createSimulator(topology, () => time);
  for (const [node, state] of nodeStates(version.configs)) {
    await target.setNode(node, damage?.(node, state) ?? state);
  }
  for (const flow of flows) await target.startTraffic(flow);
  time = 1000;
  const before = await target.readCounters();
  time = 2000;
  const heard = [...(await target.readCounters()).nodes].filter(([node]) => node !== silent);
  const measurement = measureBetween(before, combineCounters(time, heard), layout);
  const inMbps = (key, value) => (key.endsWith('Bps') && value ? Math.round(value / 1e6) : value);
  const rates = JSON.parse(JSON.stringify(bounded(measurement.rates)), inMbps);
  const statements = rates.statements.map(({ name, ...figures }) => [name, Object.values(figures)]);
  return {
    ...rates,
    /** Sent, delivered, dropped by policy, and dropped in queues. */
    of: Object.fromEntries(statements),
    states: judgeGuarantees(layout, measurement).map(({ state }) => state),
  };
}

test('a flood is dropped in the shared queue, beside a guarantee that holds', async () => {
  const { of, queues, links, classes, states } = await measure(GUARANTEED, [TCP, FLOOD], {
    earlier: `[ gone : udp.dst = 1 -> .* ; rest : udp.dst = 2 -> .* ; ${WEB} -> .* ]`,
  });
  expect(of).toEqual({
    web: [90, 90, 0, 0],
    flood: [150, 10, 0, 140],
    no: [0, 0, 0, 0],
    rest: [0, 0, 0, 0],
  });
  expect(queues.filter(({ link }) => link === 4)).toMatchObject([
    { from: 'a', statement: null, sentBps: 10, dropBps: 140 },
    { from: 'a', statement: 'web', minBps: 80, sentBps: 90, dropBps: 0 },
  ]);
  expect(links[4]).toEqual({ abBps: 100, baBps: 0, abDropBps: 140, baDropBps: 0 });
  expect(classes).toMatchObject([
    { statement: 'web', src: 'h1', dst: 'h3', minBps: 80, sentBps: 90 },
  ]);
  expect(states).toEqual(['met']);
});

test('what the last port drops is not delivered', async () => {
  const topology = dumbbell({ capacityBps: 1e9 });
  topology.links[3].capacityBps = 50e6;
  expect((await measure(policy(), [FLOOD], { topology })).of.flood).toEqual([150, 50, 0, 100]);
});

const withoutHosts = (_node, state) => ({ ...state, host: undefined });

test('a cap drops in the shaper or else in the meter, and a filter on the host or the switch', async () => {
  const capped = policy('max(flood, 40Mbps)');
  const flows = [FLOOD, udp(5, { port: 7 })];
  const sender = {
    statement: 'flood',
    src: 'h2',
    dst: null,
    maxBps: 10,
    offeredBps: 150,
    dropBps: 140,
  };
  expect(await measure(capped, flows)).toMatchObject({
    of: { flood: [10, 10, 140, 0], no: [5, 0, 5, 0] },
    classes: [{ ...sender, sentBps: 10 }],
  });
  expect(await measure(capped, flows, { damage: withoutHosts })).toMatchObject({
    of: { flood: [150, 10, 140, 0], no: [5, 0, 5, 0] },
    classes: [{ ...sender, sentBps: 150, backlogBytes: 0 }],
  });
});

test('each pair that has a cap is counted apart, and TCP shows that it wants more', async () => {
  const text = `all := {h1, h3, h4}\nforeach (s, d) in cross(all, all): true -> .* at max(20Mbps)`;
  const { classes } = await measure(text, [TCP, udp(30, { id: 'other', dst: 'h4' })]);
  expect(classes).toMatchObject([
    { src: 'h1', dst: 'h3', maxBps: 20, offeredBps: 20, sentBps: 20, dropBps: 0 },
    { src: 'h1', dst: 'h4', maxBps: 20, offeredBps: 30, sentBps: 20, dropBps: 10 },
  ]);
  expect(classes[0].backlogBytes).toBeGreaterThan(0);
});

test('a silent node is a gap only in what it counts', async () => {
  const { of, links, states } = await measure(GUARANTEED, [TCP, FLOOD], { silent: 's2' });
  expect(of.web).toEqual([90, null, 0, null]);
  expect(links[4]).toMatchObject({ abBps: 100, abDropBps: 140, baDropBps: null });
  expect(states).toEqual(['unknown']);
});

const onTrunk = (change) => (node, state) =>
  node === 's1' ? { ...state, bridge: { ...state.bridge, ...change(state.bridge) } } : state;
const shrunk = onTrunk(({ ports }) => ({
  ports: ports.map((port) => ({
    ...port,
    queues: port.queues.map((one) => ({ ...one, minBps: 0 })),
  })),
}));
const queuesIgnored = onTrunk(({ rules }) => ({
  rules: rules.map((one) => ({
    ...one,
    actions: one.actions.filter(({ type }) => type !== 'setQueue'),
  })),
}));
const RIVAL = { ...TCP, id: 'rival', src: 'h2', dst: 'h4' };
const guarded = dumbbell();
guarded.nodes[5] = { ...guarded.nodes[5], functions: ['dpi'] };
const VIRUS = udp(20, { payload: 'EICAR-STANDARD-ANTIVIRUS-TEST-FILE' });

test.each([
  ['no traffic', 'idle', GUARANTEED, [FLOOD]],
  ['a flow that wants little', 'met', GUARANTEED, [udp(5), FLOOD]],
  ['a flow that wants more than it was promised', 'met', GUARANTEED, [udp(500), FLOOD]],
  ['TCP at its cap', 'met', policy('min(web, 20Mbps) and max(web, 20Mbps)'), [TCP, FLOOD]],
  [
    'UDP at its meter',
    'met',
    policy('min(web, 20Mbps) and max(web, 20Mbps)'),
    [udp(90)],
    { damage: withoutHosts },
  ],
  [
    'drops by a function',
    'met',
    policy('min(web, 80Mbps)', '.* dpi .*'),
    [VIRUS],
    { topology: guarded },
  ],
  ['UDP in a queue that was shrunk', 'loss', GUARANTEED, [udp(70), FLOOD], { damage: shrunk }],
  ['TCP in a queue that was shrunk', 'congestion', GUARANTEED, [TCP, FLOOD], { damage: shrunk }],
  [
    'TCP where queues are ignored',
    'congestion',
    GUARANTEED,
    [TCP, RIVAL],
    { damage: queuesIgnored },
  ],
  ['a guarantee given up, with room to spare', 'met', policy(), [TCP], { promised: GUARANTEED }],
  [
    'a guarantee given up, and a trickle',
    'met',
    policy(),
    [udp(1), RIVAL],
    { promised: GUARANTEED },
  ],
  [
    'a guarantee given up, and a rival',
    'congestion',
    policy(),
    [TCP, RIVAL],
    { promised: GUARANTEED },
  ],
  ['a guarantee given up, and a flood', 'loss', policy(), [TCP, FLOOD], { promised: GUARANTEED }],
])('%s: %s', async (_name, state, text, flows, options?) => {
  expect((await measure(text, flows, options)).states).toEqual([state]);
});
