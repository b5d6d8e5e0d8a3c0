import { expect, test } from 'vitest';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { PARTS } from '@/lib/update/changes';
import { EMPTY_STATE, nodeStates } from '@/lib/update/version';
import { startSimulator } from './testing/measure';

const topology = sketch('h1-s1-s2-h2 s1:nat');
const { configs } = await compileText(
  `foreach (s, d) in cross(h1, h2): udp.dst = 9 -> .* nat .* at min(1Mbps) max(9Mbps);`,
  topology,
);

test('a link that fails carries nothing, and both its ports are down until it is mended', async () => {
  const { target, measure } = await startSimulator(topology, configs);
  let calls = 0;
  target.watch(() => calls++);
  await target.startTraffic({
    id: '',
    src: 'h1',
    dst: 'h2',
    protocol: 'udp',
    port: 9,
    rateBps: 5e6,
  });
  await target.setLink('s2', 's1', 'down');
  expect((await target.readDownPorts()).map(({ node }) => node)).toEqual(['s1', 's2']);
  expect((await measure()).delivered).toEqual([0]);
  await target.setLink('s1', 's2', 'up');
  expect([await target.readDownPorts(), calls]).toEqual([[], 2]);
  expect((await measure()).delivered).toEqual([5]);
  await expect(target.setLink('h1', 'h2', 'down')).rejects.toThrow('no link joins');
});

test('every part of a node that was set to something else is found to differ', async () => {
  const { target } = await startSimulator(topology, configs);
  const parts = new Set();
  for (const [node, state] of nodeStates(configs)) {
    expect(await target.compareNode(node, state)).toEqual([]);
    const extra = await target.compareNode(node, EMPTY_STATE);
    await target.setNode(node, EMPTY_STATE);
    const missing = await target.compareNode(node, state);
    expect(missing).toEqual(extra.map((difference) => ({ ...difference, kind: 'missing' })));
    for (const { part } of missing) parts.add(part);
  }
  expect([...parts].sort()).toEqual(PARTS.toSorted());
});
