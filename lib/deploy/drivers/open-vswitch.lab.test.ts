import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { counterOfCookie } from '@/lib/devices/render/openflow';
import { shareLab, topologyOf } from '@/lib/lab/testing/harness';
import { compileText } from '@/lib/pipeline/testing/run';
import { randomScenario } from '@/lib/pipeline/testing/scenario';
import { OpenVSwitchBridge } from './open-vswitch';
import { readFlows } from './ovs/flows';

const shared = await shareLab(topologyOf('s1 s2'));

function openBridge() {
  const { lab, exec } = shared;
  const bridge = new OpenVSwitchBridge(join(lab.sandbox.directory, 'openvswitch'), 'b0');
  const dump = async (what) =>
    (await exec('s1', 'ovs-ofctl', '-OOpenFlow13', `dump-${what}`, 'b0')).stdout;
  return { bridge, dump };
}

const rule = (index, more = {}) => ({
  table: 0,
  priority: 1,
  match: { metadata: index },
  actions: [],
  counts: { statement: index, as: 'sent' },
  ...more,
});
const meter = (id, kbps) => ({ id, rateBps: kbps * 1000, burstBits: 100_000 });

test('rules and meters replace the last ones, and a refused table changes no rule', async () => {
  const { bridge, dump } = openBridge();
  const statements = async () =>
    (await readFlows(bridge.connection))
      .map(({ cookie }) => counterOfCookie(cookie).statement)
      .sort();
  await bridge.replace({
    rules: [1, 2, 3].map((id) => rule(id, { meter: id })),
    meters: [meter(1, 100), meter(2, 200), meter(3, 300)],
  });
  const second = {
    rules: [1, 2, 4].map((id) => rule(id, { meter: id })),
    meters: [meter(1, 100), meter(2, 250), meter(4, 400)],
  };
  await bridge.replace(second);
  expect(await statements()).toEqual([1, 2, 4]);
  expect((await dump('meters')).match(/rate=\d+/g).sort()).toEqual([
    'rate=100',
    'rate=250',
    'rate=400',
  ]);

  const refused = { ...second, rules: [rule(5), rule(6, { meter: 99 })] };
  await expect(bridge.replace(refused)).rejects.toThrow('INVALID_METER');
  expect(await statements()).toEqual([1, 2, 4]);
});

test('counters that take many messages are all read', async () => {
  const { bridge } = openBridge();
  await bridge.replace({
    rules: Array.from({ length: 5000 }, (_, index) => rule(index)),
    meters: [],
  });
  expect(new Set((await readFlows(bridge.connection)).map((stat) => stat.cookie)).size).toBe(5000);
});

test('rules that are sent without ovs-ofctl are those that it would send', async () => {
  const { bridge } = openBridge();
  await bridge.replace({ rules: [], meters: [] });
  for (const seed of seeds(5)) {
    const { text, topology } = randomScenario(new Random(seed));
    const { configs } = await compileText(text, topology, { check: false });
    for (const config of configs?.bridges.slice(0, 2) ?? []) {
      await bridge.replace(config);
      expect(await bridge.compare(config), `seed ${seed}`).toEqual([]);
    }
  }
  const actions = [{ type: 'setField', field: 'ip_dst', value: 0x0a000100, mask: 0xff00ff00 }];
  const masked = { rules: [rule(1, { match: { eth_type: 0x800 }, actions })], meters: [] };
  await bridge.replace(masked);
  expect(await bridge.compare(masked)).toEqual([]);
});
