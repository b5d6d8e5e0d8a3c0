import { describe, expect, it } from 'vitest';
import { accepted, refusal } from '../testing/outcomes';
import { YED } from '../testing/samples';

const graphml = (body, edgedefault = 'undirected') => `<graphml>
  <key id="l" for="node" attr.name="label"/><key id="k" for="node" attr.name="type"/>
  <key id="lat" for="node" attr.name="Latitude"/><key id="lon" for="node" attr.name="Longitude"/>
  <key id="raw" for="edge" attr.name="LinkSpeedRaw"/>
  <key id="text" for="edge" attr.name="LinkLabel"><default>OC-3</default></key>
  <graph edgedefault="${edgedefault}">
${body}</graph></graphml>`;
const data = (fields) =>
  Object.entries(fields)
    .map(([key, value]) => `<data key="${key}">${value}</data>`)
    .join('');
const node = (id, fields = {}) => `<node id="${id}">${data(fields)}</node>`;
const edge = (a, b, fields = {}) => `<edge source="${a}" target="${b}">${data(fields)}</edge>`;
const AB = node('a') + node('b');

describe('GraphML', () => {
  it('makes names that are unique and easy to type', () => {
    const labels = ['New York', 'São Paulo', 'New York', 'New York 2', '10 Downing St.', '?'];
    const { nodes } = accepted(graphml(labels.map((l, id) => node(id, { l })).join('')));
    expect(nodes.map(({ name }) => name).join(' ')).toBe(
      'New_York Sao_Paulo New_York_3 New_York_2 n10_Downing_St 5',
    );
    expect(nodes.map(({ label }) => label)).toEqual(labels);
  });

  it('keeps kinds and coordinates', () => {
    const body = node('a', { k: 'Host', lat: 40.7, lon: -74 }) + node('b', { k: 'PoP', lat: 99 });
    const { nodes, said } = accepted(graphml(body));
    expect(nodes[0]).toMatchObject({ kind: 'host', latitude: 40.7, longitude: -74 });
    expect(nodes[1]).toEqual({ name: 'b', kind: 'switch' });
    expect(said).toContain('out of range');
  });

  it('keeps parallel links, and prefers a number to a description', () => {
    const body = AB + edge('a', 'b', { raw: '2500000.0' }) + edge('b', 'a');
    expect(accepted(graphml(body)).wires).toEqual(['a:1 b:1 2500000', 'b:2 a:2 155520000']);
    expect(accepted(graphml(body, 'directed')).wires).toEqual(['a:1 b:1 2500000']);
  });

  it('flattens groups, and makes a switch of a hyperedge', () => {
    const hub = '<hyperedge><endpoint node="a"/><endpoint node="b"/></hyperedge>';
    const { nodes, links } = accepted(graphml(`<node id="g"><graph>${AB}</graph></node>${hub}`));
    expect(nodes.map(({ name }) => name)).toEqual(['a', 'b', 'junction1']);
    expect(links.map(({ a, b }) => `${a} ${b}`)).toEqual(['a junction1', 'b junction1']);
  });

  it("reads yEd's labels, places and lines", () => {
    const { nodes, wires } = accepted(YED, { defaultCapacityBps: 1 });
    expect(nodes).toMatchObject([{ label: 'Zürich core', x: 130, y: -5 }, { kind: 'host' }]);
    expect(wires).toEqual(['Zurich_core:1 h1:1 10000000000', 'h1:2 Zurich_core:2 1']);
  });

  it('honours a declared encoding', () => {
    const text = `<?xml version="1.0" encoding="ISO-8859-2"?>${graphml(node(0, { l: '\xa3eba' }))}`;
    expect(accepted(Buffer.from(text, 'latin1')).nodes[0].label).toBe('Łeba');
  });

  it.each([
    [graphml(AB + edge('a', 'c')), /^f:7:\d+ error: the target .* "c", but no node has that id/],
    [graphml(AB + node('a')), /two nodes have the id "a"/],
    [graphml('<node/>'), /^f:7:1 error: this <node> has no id/],
    [graphml('<node id="a">'), /^f:7:\d+ error: this is not valid XML/],
    [`<!DOCTYPE graphml [<!ENTITY e "x">]>${graphml(node(0, { l: '&e;' }))}`, /never expanded/],
    ['<html/>', /not a GraphML topology/],
  ])('refuses case %#', (text, message) => {
    expect(refusal(text)).toMatch(message);
  });
});
