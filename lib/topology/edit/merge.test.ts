import { expect, it } from 'vitest';
import { addLink, addNode, changeLinks, changeNodes, removeParts, renameNode } from './edits';
import { mergeDrawings } from './merge';
import { draw } from './testing/draw';

const BASE = draw('h1-s1 s1-s2 h2-s2');
const set = (name, change) => (drawing) => changeNodes(drawing, [name], () => change);
const add = (kind, x) => (drawing) => addNode(drawing, kind, { x, y: 0 }).drawing;
const link = (a, b) => (drawing) => addLink(drawing, a, b).drawing;
const remove = (name) => (drawing) => removeParts(drawing, { nodes: [name], links: [] });
const slow = (capacityBps) => (drawing) => changeLinks(drawing, [1], { capacityBps });

it.each([
  ['two fields of a node', set('h1', { x: 40 }), set('h1', { label: 'Desk' })],
  ['two new nodes', add('host', 0), add('switch', 0)],
  ['a removal and a capacity', remove('h2'), slow(5)],
  ['a new link and a removal', link('h1', 's1'), remove('h2')],
  ['the same edit', slow(5), slow(5)],
])('merges %s as if one followed the other', (_, mine, theirs) => {
  expect(mergeDrawings(BASE, mine(BASE), theirs(BASE))).toEqual(mine(theirs(BASE)));
});

it.each([
  ['one field', slow(5), slow(6)],
  ['one new name', add('host', 0), add('host', 20)],
  ['a removed node', remove('h1'), set('h1', { label: 'Desk' })],
  ["a removed node's link", remove('s2'), link('h1', 's2')],
  ['a renamed node', (drawing) => renameNode(drawing, 's1', 'core'), set('s1', { x: 40 })],
])('does not merge two edits of %s', (_, one, other) => {
  expect(mergeDrawings(BASE, one(BASE), other(BASE))).toBeUndefined();
  expect(mergeDrawings(BASE, other(BASE), one(BASE))).toBeUndefined();
});
