import { expect, test } from 'vitest';
import { addNode, changeNodes, removeParts } from '@/lib/topology/edit/edits';
import { draw } from '@/lib/topology/edit/testing/draw';
import { arranged, canArrange, placed, withPlacesOf } from './arrange';

const TREE = draw('s1-s2 s1-s3 h1-s2 h2-s3 h3-s2 h4-s3');
const byName = ({ nodes }) => Object.fromEntries(nodes.map((node) => [node.name, node]));

test('layers put hosts at the bottom, each under its own switch', () => {
  const { s1, s2, s3, h1, h2, h3, h4 } = byName(arranged(TREE, 'layered'));
  expect(s1.y).toBeLessThan(s2.y);
  expect(s2.y).toBeLessThan(h1.y);
  expect(s2.x).toBeLessThan(s3.x);
  expect(Math.max(h1.x, h3.x)).toBeLessThan(Math.min(h2.x, h4.x));
});

test('geography needs coordinates, and puts north up and east right', () => {
  expect(canArrange(TREE, 'geographic')).toBe(false);
  const known = { s1: { latitude: 52, longitude: 0 }, s2: { latitude: 41, longitude: 12 } };
  const located = changeNodes(TREE, ['s1', 's2'], ({ name }) => known[name]);
  expect(canArrange(located, 'geographic')).toBe(true);
  const { s1, s2 } = byName(arranged(located, 'geographic'));
  expect([s1.x < s2.x, s1.y < s2.y, s1.latitude]).toEqual([true, true, 52]);
});

test('nodes on one spot are spread out, and places that were drawn are kept', () => {
  const spread = placed(TREE);
  expect(new Set(spread.nodes.map(({ x, y }) => `${x} ${y}`)).size).toBe(7);
  expect(placed(spread)).toBe(spread);
});

test('a layout that ends late keeps the edits that were made meanwhile', () => {
  const layout = arranged(TREE, 'layered');
  const labelled = changeNodes(TREE, ['s1'], () => ({ label: 'Core' }));
  const smaller = removeParts(labelled, { nodes: ['h4'], links: [] });
  const { drawing } = addNode(smaller, 'middlebox', { x: 7, y: 9 });
  const { s1, h4, m1 } = byName(withPlacesOf(drawing, layout));
  expect(s1).toEqual({ ...byName(layout).s1, label: 'Core' });
  expect([h4, m1.x, m1.y]).toEqual([undefined, 7, 9]);
});
