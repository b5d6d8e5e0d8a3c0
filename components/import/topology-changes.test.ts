import { expect, test } from 'vitest';
import { importTopology } from '@/lib/topology/import';
import { topologyChanges } from './topology-changes';

const load = (dot: string) => importTopology(`graph { ${dot} }`).topology!;

test('names what is lost, added and readdressed', () => {
  const before = load('s1 [functions="dpi"]; h1 -- s1; h2 -- s1');
  const after = load('h2 -- s1 -- s2 -- s3');
  expect(topologyChanges(before, before)).toEqual([]);
  expect(topologyChanges(before, after).map(({ message }) => message)).toEqual([
    '1 node is removed\nh1',
    '2 nodes are added\ns2 and s3',
    '1 node is given another address\nh2',
    '1 node is left without some functions\ns1',
  ]);
});
