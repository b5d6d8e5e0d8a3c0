import { parseXml, type XmlElement } from '@rgrove/parse-xml';
import { expect, test } from 'vitest';
import { importTopology } from '@/lib/topology/import';
import { placeNodes } from '@/components/map/layout';
import { mapSvg } from './map-svg';

const PALETTE = { panel: '#fff', wire: '#bbb', muted: '#666', ink: '#111' };
const NAMES = ['</text><script>&amp;', '=T("São Paulo")', 'bell\x07'];

function draw() {
  const nodes = NAMES.map((name) => ({ name, kind: 'switch' }));
  const [a, b, c] = NAMES;
  const links = [
    { a, b },
    { a: b, b: a },
    { a: b, b: c, capacityBps: 5e6 },
  ];
  const topology = importTopology(JSON.stringify({ version: 1, nodes, links })).topology!;
  const { svg } = mapSvg('<&>', topology, placeNodes(topology), PALETTE);
  const elements = (parent: XmlElement) =>
    parent.children.filter((child): child is XmlElement => child.type === 'element');
  const parts = elements(parseXml(svg).root!);
  return (id: string) => elements(parts.find(({ attributes }) => attributes.id === id)!);
}

test('names stay text, whatever they hold', () => {
  expect(draw()('names').map(({ text }) => text)).toEqual([
    ...['1 Gbps', '1 Gbps', '5 Mbps'],
    ...[NAMES[0], NAMES[1], 'bell\uFFFD'],
  ]);
});

test('parallel links do not cover each other', () => {
  const [there, back] = draw()('links').map(({ attributes }) => attributes.d.split('Q'));
  expect(there[0]).toBe(back[0]);
  expect(there[1]).not.toBe(back[1]);
});
