import { describe, expect, it } from 'vitest';
import { importTopology } from '../import';
import { accepted, refusal } from '../testing/outcomes';
import { NODE_LINK } from '../testing/samples';

const wires = (file) => accepted(JSON.stringify(file), { defaultCapacityBps: 1 }).wires;
const link = (source, target) => ({ source, target });

describe('node-link JSON', () => {
  it('reads ids of any type, attributes and parallel links', () => {
    const { nodes, links } = accepted(NODE_LINK);
    expect(nodes).toMatchObject([
      { name: 'Sao_Paulo', label: 'São Paulo', kind: 'switch', x: 1.5, y: -2 },
      { name: '1_2', kind: 'middlebox', parameters: { log: { dscp: 8 } } },
      { name: 'h1', kind: 'host' },
    ]);
    expect(links.map(({ capacityBps }) => capacityBps)).toEqual([2.5e9, 1000, 1e9]);
  });

  it('keeps a coordinate in its place when the other is null', () => {
    const [node] = accepted('{"nodes": [{"id": "a", "pos": [null, 2]}]}').nodes;
    expect(node).toEqual({ name: 'a', kind: 'switch', y: -2 });
  });

  it('pairs opposite edges only in a directed graph', () => {
    const file = { nodes: [{ id: 1 }, { id: 0 }], links: [link(0, 1), link(1, 0)] };
    expect(wires(file)).toEqual(['0:1 1:1 1', '1:2 0:2 1']);
    expect(wires({ ...file, directed: true })).toEqual(['0:1 1:1 1']);
  });

  it('reads ends that are places in the list of nodes', () => {
    expect(wires({ nodes: [{ name: 'a' }, { id: 'b' }], links: [link(1, 0)] })).toEqual([
      'b:1 a:1 1',
    ]);
  });

  it('leaves Merlin JSON with stray fields to its own reader', () => {
    const file = { nodes: [{ id: 1, name: 'a', kind: 'host' }], hosts: [], switches: [] };
    expect(importTopology(JSON.stringify(file)).format).toBe('json');
  });

  it.each([
    ['"source": "h1"', '"source": "h2"', /^f:11:5 error: the source of this link is "h2"/],
    ['"id": "h1", ', '', /^f:6:5 error: this node has no id/],
    ['"graph": {}', '"links": []', /both "links" and "edges"/],
  ])('refuses %s as %s', (before, after, message) => {
    expect(refusal(NODE_LINK.replace(before, after))).toMatch(message);
  });
});
