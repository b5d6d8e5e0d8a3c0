import { describe, expect, it } from 'vitest';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { dumbbell } from './testing/dumbbell';
import { FLOOD, TCP, startSimulator } from './testing/measure';

const OPTIONS = { objective: 'shortest', timeLimitSeconds: 10 };
const WEB = 'web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 and tcp.dst = 80';
const policy = (formula = '', path = '.*') =>
  `[ ${WEB} -> ${path} ; rest : true -> .* ]${formula && `, ${formula}`}`;

async function ratesOf(text, flows, topology = dumbbell()) {
  const { report, configs } = await compilePolicy(text, topology, OPTIONS);
  expect(configs, JSON.stringify(report.diagnostics)).toBeDefined();
  const { target, measure } = await startSimulator(topology, configs);
  for (const flow of flows) await target.startTraffic(flow);
  return measure();
}

describe('a compiled policy on a 100 Mbps link', () => {
  it.each([
    ['keeps a guarantee under a flood', policy('min(web, 80Mbps)'), [TCP, FLOOD], [90, 10]],
    ['loses TCP to the flood with no guarantee', policy(), [TCP, FLOOD], [0, 100]],
    ['lends an idle guarantee to the flood', policy('min(web, 80Mbps)'), [FLOOD], [0, 100]],
    ['holds a cap', policy('max(web, 20Mbps)'), [TCP], [20, 0]],
    ['delivers nothing of what it drops', policy('', 'drop'), [TCP], [0, 0]],
    ['delivers no TCP when it forgets the replies', `[ ${WEB} -> .* ]`, [TCP], [0]],
  ])('%s', async (_name, text, flows, delivered) => {
    expect((await ratesOf(text, flows)).delivered).toEqual(delivered);
  });

  it.each([
    ['drops', 'drop', '', { sent: [150, 0], delivered: [0, 0], ab: [0, 0, 0, 0, 0] }],
    ['limits', '.*', ', max(x, 8Mbps)', { sent: [8, 0], delivered: [8, 0], ab: [0, 8, 0, 0, 8] }],
  ])('%s a payload on the sending host', async (_name, path, formula, rates) => {
    const text = `[ x : ip.src = 10.0.0.2 and payload contains "a" -> ${path} ; rest : true -> .* ]${formula}`;
    expect(await ratesOf(text, [{ ...FLOOD, payload: 'bad' }])).toMatchObject(rates);
    expect((await ratesOf(text, [{ ...FLOOD, payload: 'good' }])).delivered).toEqual([0, 100]);
  });

  it.each([
    ['its one link', 100e6, []],
    [
      'the way to its own bridge',
      50e6,
      [{ a: 'h1', aPort: 2, b: 's1', bPort: 5, capacityBps: 50e6 }],
    ],
  ])("keeps a guarantee under the sender's own flood on %s", async (_name, capacityBps, links) => {
    const topology = dumbbell({ capacityBps: 1e9 });
    topology.links[0].capacityBps = capacityBps;
    topology.links.push(...links);
    const flows = [TCP, { ...FLOOD, src: 'h1' }];
    const [web] = (await ratesOf(policy('min(web, 40Mbps)'), flows, topology)).delivered;
    expect(web).toBeGreaterThanOrEqual(40);
  });
});

describe('functions on a middlebox with a 40 Mbps link', () => {
  const topology = dumbbell();
  topology.nodes.push({
    name: 'm1',
    kind: 'middlebox',
    functions: ['dpi', 'nat'],
    parameters: { dpi: { texts: ['bad'] } },
  });
  topology.links.push({ a: 'm1', aPort: 1, b: 's1', bPort: 5, capacityBps: 40e6 });
  const frames = expect.closeTo(40e6 / 8 / 1514, -1);

  it('carry TCP there and back, and its replies to the translated address', async () => {
    expect(await ratesOf(policy('', '.* dpi .* nat .*'), [TCP], topology)).toEqual({
      sent: [40, 0],
      delivered: [40, 0],
      ab: [40, 0, 0, 0, 40, 40],
      ba: [0, 0, 40, 0, 0, 40],
      seen: [frames, frames],
      dropped: [0, 0],
    });
  });

  it.each([
    ['UDP', { ...FLOOD, payload: 'bad' }, { sent: [150], seen: [frames], dropped: [frames] }],
    ['the retries of TCP', { ...TCP, payload: 'bad' }, { sent: [0], seen: [1], dropped: [1] }],
  ])('drop and count %s with a marked payload', async (_name, flow, rates) => {
    expect(await ratesOf('[ all : true -> .* dpi .* ]', [flow], topology)).toMatchObject({
      ...rates,
      delivered: [0],
    });
  });
});
