import { expect, test } from 'vitest';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { forceLayout } from './force-layout';
import type { Point } from './geometry';
import { tierPlaces } from './layered-layout';
import { placeNodes } from './layout';

function network(facts: Partial<TopologyNode>[], edges: number[][]): Topology {
  return {
    version: 1,
    nodes: facts.map((fact, index) => ({ name: `n${index}`, kind: 'switch', ...fact })),
    links: edges.map(([a, b], i) => ({
      a: `n${a}`,
      aPort: i + 1,
      b: `n${b}`,
      bPort: i + 1,
      capacityBps: 1,
    })),
  };
}

function closest(places: Point[]) {
  return Math.min(
    ...places.flatMap((p, i) => places.slice(0, i).map((q) => Math.hypot(p.x - q.x, p.y - q.y))),
  );
}

test('north is up and east is right', () => {
  const [london, milan] = placeNodes(
    network(
      [
        { latitude: 51, longitude: 0 },
        { latitude: 45, longitude: 9 },
      ],
      [[0, 1]],
    ),
  );
  expect(milan.x).toBeGreaterThan(london.x);
  expect(milan.y).toBeGreaterThan(london.y);
});

test('a node with no place goes between its neighbours', () => {
  const [a, b, between] = placeNodes(
    network(
      [{ x: 0, y: 0 }, { x: 5, y: 0 }, {}],
      [
        [0, 1],
        [0, 2],
        [1, 2],
      ],
    ),
  );
  expect(between.x).toBeCloseTo((a.x + b.x) / 2);
});

test('nodes in one place, many hosts on one switch and lone nodes all keep apart', () => {
  const hosts = Array.from({ length: 60 }, () => ({ kind: 'host' as const }));
  const facts = [{ x: 0, y: 0 }, { x: 0, y: 0 }, { x: 9, y: 0 }, {}, {}, ...hosts];
  const edges = [[0, 1], [1, 2], ...hosts.map((_, host) => [2, 5 + host])];
  expect(closest(placeNodes(network(facts, edges)))).toBeGreaterThanOrEqual(40);
});

test('a network with no coordinates is drawn the same way each time', () => {
  const ring = Array.from({ length: 12 }, (_, node) => [node, (node + 1) % 12]);
  const topology = network(
    ring.map(() => ({})),
    ring,
  );
  const places = placeNodes(topology, forceLayout);
  expect(closest(places)).toBeGreaterThan(60);
  expect(placeNodes(topology, forceLayout)).toEqual(places);
});

test('a fabric with no coordinates is drawn in tiers, and no other network is', () => {
  const nodes = [{}, {}, {}, {}, {}, { kind: 'host' }, { kind: 'host' }, { kind: 'host' }];
  const spines = [0, 1].flatMap((spine) => [2, 3, 4].map((leaf) => [spine, leaf]));
  const edges = [...spines, [2, 5], [3, 6], [4, 7]];
  const heights = tierPlaces(network(nodes, edges)).map(({ y }) => y);
  expect(heights).toEqual([0, 0, 120, 120, 120, 240, 240, 240]);
  expect(tierPlaces(network(nodes, [...edges, [2, 3]]))).toBeUndefined();
  const drawn = nodes.map((node, x) => ({ ...node, x, y: 0 }));
  expect(tierPlaces(network(drawn, edges))).toBeUndefined();
});
