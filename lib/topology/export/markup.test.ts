import { parseXml } from '@rgrove/parse-xml';
import { parse as parseDot } from '@ts-graphviz/ast';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { accepted } from '../testing/outcomes';
import { exportTopology } from '.';

describe.each([
  '<img src=x onerror="alert(1)">',
  '</data></node><script>&lt;</script>',
  '<<b>bold</b>>',
  '=HYPERLINK("a.html","b")',
  "@SUM(1+1)*cmd|' /C calc'!A0",
])('%s, as a name and as a label, stays text', (name) => {
  const label = `${name}!`;
  const nodes = [{ name, label, kind: 'switch' }];
  const { topology } = accepted(JSON.stringify({ nodes }));
  const written = (format) => exportTopology(topology, format).text;

  it('in GraphML', () => {
    const inside = (parent) => parent.children.filter(({ type }) => type === 'element');
    const [node, ...others] = inside(inside(parseXml(written('graphml')).root).at(-1));
    expect([node.attributes.id, others]).toEqual([name, []]);
    expect(inside(node).map(({ text }) => text)).toEqual([name, 'switch', label]);
    expect(inside(node).flatMap(inside)).toEqual([]);
  });

  it('in DOT, where it is no HTML string', () => {
    const [graph] = parseDot(written('dot')).children;
    expect(graph.children).toMatchObject([
      {
        id: { value: name, quoted: true },
        children: [{}, { value: { value: label, quoted: true } }],
      },
    ]);
  });

  it('in containerlab, where it names no device', () => {
    expect(parseYaml(written('containerlab')).topology.nodes).toEqual({
      s1: {
        kind: 'ovs-bridge',
        labels: {
          'merlin.type': 'switch',
          'merlin.label': label,
          'merlin.exact': expect.toSatisfy((json) => JSON.parse(json).name === name),
        },
      },
    });
  });

  it('in Mininet, where it is a comment', () => {
    const [, call, comment] = /self\.(.*?) {2}# (.*)/.exec(written('mininet'));
    expect(call).toBe('addSwitch("s1", dpid="1")');
    expect(JSON.parse(`[${comment}]`)).toEqual([name, label]);
  });
});
