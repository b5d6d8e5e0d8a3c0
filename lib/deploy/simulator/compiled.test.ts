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

  it('loads both directions of the detour to a middlebox', async () => {
    const topology = dumbbell();
    topology.nodes.push({ name: 'm1', kind: 'middlebox', functions: ['dpi'] });
    topology.links.push({ a: 'm1', aPort: 1, b: 's1', bPort: 5, capacityBps: 40e6 });
    expect(await ratesOf(policy('', '.* dpi .*'), [TCP], topology)).toEqual({
      sent: [40, 0],
      delivered: [40, 0],
      ab: [40, 0, 0, 0, 40, 40],
      ba: [0, 0, 40, 0, 0, 40],
    });
  });
});
