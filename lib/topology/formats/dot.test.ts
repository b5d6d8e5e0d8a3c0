import { describe, expect, it } from 'vitest';
import { accepted, refusal } from '../testing/outcomes';

const wires = (text) => accepted(text, { defaultCapacityBps: 1 }).wires;

describe('DOT', () => {
  it('reads what describes a node, and keeps its name', () => {
    const { nodes } = accepted(`/* campus */ graph {
      "core 1" [label="Main\\nhall", pos="10,20!"]
      web [kind=host, ip="10.1.0.2/24", mac="2:0:0:0:0:A", subnet="10.1.0.0/24"]
      m [type=middlebox, functions="dpi, nat"]
      db [function="host"]
      h7 -- "core 1"
    }`);
    expect(nodes).toMatchObject([
      { name: 'core 1', kind: 'switch', label: 'Main hall', x: 10, y: -20 },
      { kind: 'host', ip: '10.1.0.2', mac: '02:00:00:00:00:0a', subnet: '10.1.0.0/24' },
      { kind: 'middlebox', functions: ['dpi', 'nat'] },
      { name: 'db', kind: 'host' },
      { name: 'h7', kind: 'host' },
    ]);
  });

  it('reads what NetworkX and Graphviz write', () => {
    const { nodes } = accepted('strict graph "" { 0 [pos="(1, 2)"]; "a\\\nb" [pos="[ 3. -4.]"] }');
    expect(nodes).toMatchObject([
      { name: '0', x: 1, y: -2 },
      { name: 'ab', x: 3, y: 4 },
    ]);
  });

  it('applies defaults to what follows them in their subgraph', () => {
    const { nodes, links } = accepted(
      'graph { a; subgraph x { node [type=host]; edge [capacity=5Mbps]; a -- b } a -- c }',
    );
    expect(nodes.map(({ kind }) => kind)).toEqual(['switch', 'host', 'switch']);
    expect(links.map(({ capacityBps }) => capacityBps)).toEqual([5e6, 1e9]);
  });

  it.each([
    ['graph { a -- b -- {c d} }', ['a:1 b:1 1', 'b:2 c:1 1', 'b:3 d:1 1']],
    ['graph { a -- b; b -- a }', ['a:1 b:1 1', 'b:2 a:2 1']],
    ['strict graph { a -- b; b:4 -- a [capacity=9] }', ['a:1 b:4 9']],
    ['graph { a:swp51 -- b:eth2; a:n -- b:s }', ['a:51 b:2 1', 'a:1 b:1 1']],
    ['digraph { a -> b [capacity=9]; b -> a [capacity=4]; a -> a }', ['a:1 b:1 4']],
    ['digraph { a -> b [src_port=0, dport=7]; a -> c [sport=1] }', ['a:2 b:7 1', 'a:1 c:1 1']],
    ['graph { a:5 -- b; a:5 -- c }', ['a:5 b:1 1', 'a:1 c:1 1']],
    ['digraph { a:1 -> b:3; a:2 -> b:4; b:3 -> a:1; b:4 -> a:2 }', ['a:1 b:3 1', 'a:2 b:4 1']],
    ['graph { a -- b [label="10G"] }', ['a:1 b:1 10000000000']],
  ])('reads %s', (text, expected) => {
    expect(wires(text)).toEqual(expected);
  });

  it('reads subgraphs nested up to the limit', () => {
    expect(wires(`graph { ${'subgraph x { a b c '.repeat(64)} a -- b ${'}'.repeat(65)}`)).toEqual([
      'a:1 b:1 1',
    ]);
  });

  it('lists what it assumed', () => {
    const { said } = accepted('digraph {\n h1 -> s [src_port=0]\n s -> s }');
    for (const part of ['f:3:2 notice: edges from a node to itself', 'one-way', '0 of "h1"']) {
      expect(said).toContain(part);
    }
  });

  it.each([
    ['graph {\n a [ip=10.0.0.1] }', /^f:2:\d+ error: .*\n.*double quotes/],
    ['graph { a -- b', /ends too early/],
    [`graph { ${'subgraph x { a -- b; '.repeat(40)} @`, /deep inside nested subgraphs/],
    ['graph { a [exact=b] }', /"exact" attribute is not JSON/],
    ['graph { a -> b }', /"--"/],
    ['graph { a -- subgraph x { b } }', /cannot end at a subgraph/],
    ['graph {\n a -- b [capacity=fast] }', /^f:2:2 error: .*"fast" is not a capacity/],
    ['graph { a -- b [capacity="-5Mbps"] }', /is not a capacity/],
    ['graph { a -- b [capacity="1,5 Gbps"] }', /is not a capacity/],
    [`graph { {${'a '.repeat(999)}} -- {${'b '.repeat(999)}} }`, /at most 100,000 links/],
  ])('refuses case %#', (text, message) => {
    expect(refusal(text)).toMatch(message);
  });
});
