import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { seeds } from '@/lib/common/testing/random';
import { importTopology } from '../import';
import { accepted } from '../testing/outcomes';
import { randomTopology } from '../testing/random-topology';
import { exportTopology } from '.';

const topologies = seeds(50).map(randomTopology);

const { topology: campus } = accepted(`graph {
  h1 [type=host, subnet="10.1.0.0/16"]
  "New York" [label="$(reboot)", max_rules=5]
  m1 [type=middlebox, functions=dpi]
  h1:2 -- "New York":7 [capacity="2.5Mbps"]
  m1 -- "New York" [capacity="10Gbps", half_duplex=true]
}`);

const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');

describe('export and import again', () => {
  it.each(['json', 'dot', 'graphml', 'containerlab'])('gives the same topology in %s', (format) => {
    for (const topology of topologies) {
      const { text } = exportTopology(topology, format);
      const result = importTopology(new TextEncoder().encode(text));
      expect([result.format, result.topology], text).toStrictEqual([format, topology]);
      expect(result.diagnostics.filter(({ message }) => /were/.test(message))).toEqual([]);
    }
  });

  it('uses the exact attribute only for text that needs it', () => {
    expect(exportTopology(campus, 'dot').text).not.toContain('exact');
    const odd = accepted('{"nodes": [{"name": "a\\\\", "kind": "switch"}]}').topology;
    const exported = exportTopology(odd, 'dot');
    expect(exported.text).toContain('"node1" [type="switch", exact=');
    expect(said(exported)).toContain('"a\\\\" as node1');
  });
});

describe('containerlab', () => {
  it('has bridges for switches, and says what a lab leaves out', () => {
    const exported = exportTopology(campus, 'containerlab');
    const { nodes, links } = parse(exported.text).topology;
    expect(nodes.s1).toMatchObject({ kind: 'ovs-bridge', labels: { 'merlin.label': '$(reboot)' } });
    expect(nodes.h1.exec).toContain('ip addr add 10.1.0.1/32 dev eth2');
    expect(links[0]).toEqual({
      endpoints: ['h1:eth2', 's1:s1-eth7'],
      vars: { capacity: '2500Kbps' },
    });
    expect(said(exported)).toMatch(/subnet.*rules.*functions.*duplex.*speed.*"New York" as s1/s);
  });

  it('gives templates, variables and commands none of the text of a user', () => {
    for (const topology of topologies) {
      const { text } = exportTopology(topology, 'containerlab');
      expect(text).not.toMatch(/\$|\{\{|[^\P{Cc}\n]|\u2028/u);
      const { nodes, links = [] } = parse(text, { version: '1.1' }).topology;
      for (const [name, { exec = [] }] of Object.entries(nodes)) {
        expect([name, ...exec].join(' ')).toMatch(/^[a-z][\w ./:-]*$/i);
      }
      for (const end of links.flatMap(({ endpoints }) => endpoints)) {
        expect(end).toMatch(/^(?!host:)[\w-]+:[\w-]{1,15}$/);
      }
    }
  });
});

describe('Mininet', () => {
  it('keeps ports, addresses and the capacities that Mininet can shape', () => {
    const exported = exportTopology(campus, 'mininet');
    expect(exported.text.match(/(?<=self\.).*/g)).toEqual([
      'addHost("h1", ip="10.1.0.1/32", mac="02:00:00:00:00:01", defaultRoute="dev h1-eth2")',
      'addSwitch("s1", dpid="2")  # "New York", "$(reboot)"',
      'addHost("m1", ip=None)',
      'addLink("h1", "s1", port1=2, port2=7, cls=TCLink, bw=2.5)',
      'addLink("m1", "s1", port1=1, port2=1)',
    ]);
    expect(said(exported)).toContain('only up to 1 Gbps');
  });

  it('has the text of a user only in comments, and names that fit an interface', () => {
    const call = /^ {8}self\.add\w+\(([\w=, .]|"[\w ./:-]+")*?\)( {2}# [^\p{Cc}\u2028]*)?$/u;
    for (const topology of topologies) {
      const { text } = exportTopology(topology, 'mininet');
      const lines = /def build\(self\):\n(.*)\n\n\ntopos/s.exec(text)[1].split('\n');
      expect(lines).toHaveLength(topology.nodes.length + topology.links.length);
      for (const line of lines) expect(line).toMatch(call);
      const ids = lines.slice(0, topology.nodes.length).map((line) => line.split('"')[1]);
      expect(new Set(ids).size).toBe(ids.length);
      for (const [, a, b, aPort, bPort] of text.matchAll(
        /k\("(.*)", "(.*)", port1=(\d+), port2=(\d+)/g,
      )) {
        expect(Math.max(`${a}-eth${aPort}`.length, `${b}-eth${bPort}`.length)).toBeLessThan(16);
      }
    }
  });
});
