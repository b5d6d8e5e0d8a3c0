import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeds } from '@/lib/common/testing/random';
import { importTopology } from './import';
import { MAX_FILE_BYTES } from './limits';
import { MAX_NODES } from './model';
import { accepted, refusal } from './testing/outcomes';

const host = (name, fields = {}) => ({ name, kind: 'host', ...fields });
const sw = (name, fields = {}) => ({ name, kind: 'switch', ...fields });
const file = (nodes, links = []) => JSON.stringify({ version: 1, nodes, links });
const pair = (...links) =>
  file(
    [sw('s'), sw('t')],
    links.map((fields) => ({ a: 's', b: 't', ...fields })),
  );

describe('completing a topology', () => {
  it('assigns addresses around those that are given', () => {
    const { nodes } = accepted(
      file([
        host('a'),
        host('b', { ip: '10.0.0.1', mac: '2-0-0-0-0-1' }),
        host('c', { subnet: '10.0.0.5/30' }),
        host('d'),
        host('e', { mac: '0A:00:00:00:00:0F' }),
      ]),
    );
    expect(nodes.map(({ ip, mac }) => `${ip} ${mac}`)).toEqual([
      '10.0.0.2 02:00:00:00:00:02',
      '10.0.0.1 02:00:00:00:00:01',
      '10.0.0.5 02:00:00:00:00:03',
      '10.0.0.3 02:00:00:00:00:04',
      '10.0.0.9 0a:00:00:00:00:0f',
    ]);
    expect(nodes[2].subnet).toBe('10.0.0.4/30');
  });

  it('assigns ports around those that are given, and the default capacity', () => {
    const text = pair({}, { aPort: 1, capacityBps: 5 });
    expect(accepted(text).wires).toEqual(['s:2 t:1 1000000000', 's:1 t:2 5']);
    expect(accepted(text, { defaultCapacityBps: 7 }).wires[0]).toBe('s:2 t:1 7');
  });

  it('adds hosts where there are none, on links that are no bottleneck', () => {
    const links = [
      { a: 's', b: 't', capacityBps: 10 },
      { a: 's', b: 't', capacityBps: 20 },
      { a: 't', b: 'h1', capacityBps: 1 },
    ];
    const text = file([sw('s', { label: 'Oslo' }), sw('t'), host('h1')], links);
    const { nodes, wires } = accepted(text, { addHosts: true });
    expect(nodes.slice(3)).toMatchObject([{ name: 'h2', label: 'Host at Oslo', ip: '10.0.0.2' }]);
    expect(wires.slice(3)).toEqual(['h2:1 s:3 30']);
  });

  it('numbers ports and addresses without a notice in Merlin JSON alone', () => {
    const text = file([host('h1'), sw('s')], [{ a: 'h1', b: 's', capacityBps: 5 }]);
    expect(importTopology(text).diagnostics).toEqual([]);
    expect(accepted('graph { h1 -- s }').said).toMatch(/ports that.*no IP address.*no MAC/s);
  });

  it('says each assumption once, however often it was made', () => {
    const { said } = accepted(pair(...Array(500).fill({})));
    expect(said).toContain('were given 1 Gbps\n  "s" – "t" (500 in all)');
    expect(said.split('\n').length).toBeLessThan(10);
  });

  it.each([
    [file([sw('s')]), 'warning: this topology has no links'],
    [file([sw('s'), sw('t'), sw('u')], [{ a: 't', b: 'u' }]), 'cannot reach the largest\n  "s"'],
    [file([host('h', { mac: '1:1:1:1:1:1' })]), 'cannot use a multicast'],
    [pair({ capacity: 5 }), 'unknown fields were left out'],
  ])('warns about %s', (text, message) => {
    expect(accepted(text).said).toContain(message);
  });

  it.each([
    ['is empty', ' \n'],
    ['no topology format', 'a few words'],
    ['has no nodes', file([])],
    ['two nodes are named "s"', file([sw('s'), host('s')])],
    ['1 to 256 characters', file([sw('')])],
    ['holds a NUL', file([sw('a\0')])],
    ['"x", which is not among the nodes', pair({ b: 'x' })],
    ['joins a node to itself', pair({ b: 's' })],
    ['port 0 of "s" is not', pair({ aPort: 0 })],
    ['port 3 of "t" is used by two', pair({ bPort: 3 }, { bPort: 3 })],
    ['capacity of 0 bit/s', pair({ capacityBps: 0 })],
    ['capacity of 1.5 bit/s', pair({ capacityBps: 1.5 })],
    ['"::1" is not an IPv4 address', file([host('h', { ip: '::1' })])],
    ['not in its subnet', file([host('h', { ip: '1.1.1.1', subnet: '2.0.0.0/8' })])],
    ['only hosts may', file([sw('s', { subnet: '2.0.0.0/8' })])],
    ['share an IP', file([host('a', { ip: '2.0.0.9' }), host('b', { subnet: '2.0.0.0/8' })])],
    ['share the MAC', file(['a', 'b'].map((name) => host(name, { mac: '2:0:0:0:0:1' })))],
    ['leave no IP address', file([host('a', { subnet: '0.0.0.0/0' }), host('b')])],
    ['and 30 more', pair(...Array(50).fill({ b: 'x' }))],
    ['at most 20,000 nodes', file(Array(MAX_NODES + 1).fill(sw('s')))],
    ['limit of 32 MB', new Uint8Array(MAX_FILE_BYTES + 1)],
  ])('refuses with "%s"', (message, input) => {
    expect(refusal(input)).toContain(message);
  });
});

describe('native JSON', () => {
  it('reads its own output unchanged, whatever the names', () => {
    const name = fc.oneof(
      fc.fullUnicodeString({ minLength: 1 }).filter((text) => !text.includes('\0')),
      fc.constantFrom('__proto__', 'constructor', ' a ', 'h1'),
    );
    const property = fc.property(fc.uniqueArray(name, { minLength: 2 }), (names) => {
      const nodes = names.map((n, i) => (i % 2 ? host(n) : sw(n, { x: i, latitude: i })));
      const links = names.slice(1).map((b, i) => ({ a: names[i], b, halfDuplex: i === 0 }));
      const { topology } = accepted(file(nodes, links), { addHosts: true });
      expect(topology.nodes.slice(0, names.length)).toMatchObject(nodes);
      expect(importTopology(JSON.stringify(topology))).toEqual({
        format: 'json',
        topology,
        diagnostics: [],
      });
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([
    ['{"nodes": [\r\n  {"name": "a",}]}', 'f:2:16 error: this is not valid JSON: expected a field'],
    ['// note\n{"nodes": []}', 'f:1:1 error: this is not valid JSON: JSON has no comments'],
    ['{"nodes": [\n {"name": "a"}]}', 'f:2:2 error: nodes[0].kind: this field is missing'],
    ['{"nodes": [{"name": 1, "kind": "host"}]}', 'nodes[0].name: expected string'],
    ['{"nodes": [], "nodes": []}', 'f:1:15 error: "nodes" is given twice'],
    ['{"version": 2, "nodes": []}', 'version: expected the number 1'],
    ['[]', 'the topology: expected object'],
  ])('places the fault in %j', (text, message) => {
    expect(refusal(text)).toContain(message);
  });
});

describe('any format', () => {
  it('reads what is inside a Markdown fence', () => {
    expect(accepted(`\`\`\`json\r\n${pair({})}\r\n\`\`\`\r\n`).links).toHaveLength(1);
    expect(refusal('```\n{,}\n```')).toMatch(/^f:2:2 error: this is not valid JSON/);
  });

  it.each([
    ['JSON', (n) => '['.repeat(n) + ']'.repeat(n)],
    ['DOT', (n) => `graph ${'{'.repeat(n)}${'}'.repeat(n)}`],
    ['XML', (n) => '<a>'.repeat(n) + '</a>'.repeat(n)],
  ])('limits nesting in %s', (_name, nest) => {
    for (const depth of [70, 100_000]) expect(refusal(nest(depth))).toContain('more than 64 deep');
  });

  it('answers a damaged file with a topology or an error, never an exception', () => {
    const samples = [
      file([host('h', { ip: '10.0.0.1' }), sw('s')], [{ a: 'h', aPort: 1, b: 's' }]),
      'digraph { node [type=host]; h:1 -> {s t} [capacity="1 Gbps"]; s [label=<<b>x</b>>] }',
      '<graphml><key id="l"/><graph><node id="a"><data key="l">&amp;</data></node>' +
        '<node id="b"/><edge source="a" target="b"/></graph></graphml>',
    ];
    const damage = [fc.nat(150), fc.nat(8), fc.string({ maxLength: 2 })];
    const property = fc.property(fc.constantFrom(...samples), ...damage, (text, at, cut, put) => {
      const { topology, diagnostics } = importTopology(
        text.slice(0, at) + put + text.slice(at + cut),
      );
      expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(!topology);
    });
    fc.assert(property, { seed: 1, numRuns: seeds(1500).length });
  });
});
