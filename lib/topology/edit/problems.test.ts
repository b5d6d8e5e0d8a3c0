import { expect, it } from 'vitest';
import { importTopology } from '../import';
import { addNode, changeLinks, changeNodes } from './edits';
import { problemsOf } from './problems';
import { draw, EMPTY } from './testing/draw';

const STAR = draw('h1-s1 h2-s1 h3-s1');
const withNode = (name, change, drawing = STAR) => changeNodes(drawing, [name], () => change);
const marks = (drawing) => problemsOf(drawing).map(({ tag, nodes, links }) => [tag, nodes, links]);

it('finds nothing in a sound drawing, or an empty one', () => {
  for (const drawing of [EMPTY, STAR, draw('h1-h2'), draw('h1-s1 s1-m1 m1-s2 s2-h2 s3')]) {
    expect(problemsOf(drawing)).toEqual([]);
  }
});

it.each([
  [withNode('h3', { ip: '10.0.0.1' }), 'the address 10.0.0.1', ['h1', 'h3'], []],
  [withNode('h3', { subnet: '10.0.0.2/31' }), 'addresses in 10.0.0.2/31', ['h3', 'h2'], []],
  [withNode('h1', { mac: '02:00:00:00:00:02' }), 'the MAC address', ['h1', 'h2'], []],
  [changeLinks(STAR, [2], { bPort: 1 }), 'Port 1 of s1 is used twice', ['s1'], [0, 2]],
  [
    withNode('s1', { functions: ['ids'], parameters: { ids: { port: 2 } } }),
    'Port 2 of s1 is used twice',
    ['s1'],
    [1],
  ],
  [
    withNode('s1', { functions: ['nat'], parameters: { nat: { pool: '10.0.0.0/24' } } }),
    'overlaps host "h1"',
    ['s1'],
    [],
  ],
  [changeLinks(STAR, [1], { capacityBps: 0 }), 'capacity of 0', [], [1]],
])('marks the parts of what the server refuses: case %#', (drawing, words, nodes, links) => {
  expect(problemsOf(drawing)).toMatchObject([
    { severity: 'error', message: expect.stringContaining(words), nodes, links },
  ]);
  expect(importTopology(JSON.stringify(drawing)).topology).toBeUndefined();
});

it('says when no address is left for a new host', () => {
  const full = withNode('h1', { subnet: '0.0.0.0/0' }, draw('h1-s1'));
  const [first] = problemsOf(addNode(full, 'host', { x: 0, y: 0 }).drawing);
  expect(first).toMatchObject({ severity: 'error', message: expect.stringContaining('no IP') });
});

it('warns of hosts with no link, in a smaller part, or behind another host', () => {
  const drawing = draw('h1-s1 h2-s2 h3-s2 h4 h5-h3');
  expect(marks(drawing)).toEqual(['h1', 'h4', 'h5'].map((name) => ['unreachable', [name], []]));
  expect(problemsOf(drawing).slice(0, 2)).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('that has h2 and h3') },
    { severity: 'warning', message: expect.stringContaining('h4 has no link') },
  ]);
});
