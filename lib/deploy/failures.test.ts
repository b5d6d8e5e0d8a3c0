import { expect, it } from 'vitest';
import { downLinksOf, downNodesOf } from './failures';

const link = (a, aPort, b, bPort) => ({ a, aPort, b, bPort });
const topology = { links: [link('a', 1, 'b', 1), link('a', 2, 'b', 2), link('b', 3, 'c', 1)] };

it('takes a link to be down when either end says so', () => {
  const ports = [
    { node: 'c', port: 1 },
    { node: 'a', port: 2 },
    { node: 'a', port: 3 },
  ];
  expect(downLinksOf(topology, ports)).toEqual([1, 2]);
});

it('takes a node to be down when all its links are', () => {
  expect([...downNodesOf(topology, [1, 2])]).toEqual(['c']);
  expect([...downNodesOf(topology, [0, 1])]).toEqual(['a']);
});
