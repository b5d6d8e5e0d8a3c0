import { describe, expect, it } from 'vitest';
import { GML } from '../testing/data-sets';
import { accepted, refusal } from '../testing/outcomes';
import { SAVED_FORMS } from '../testing/saved-forms';

describe('GML', () => {
  it('keeps labels, coordinates and parallel links, and says what it assumed', () => {
    const { nodes, wires, said } = accepted(GML);
    expect(nodes).toEqual([
      { name: 'Zurich', kind: 'switch', label: 'Zürich', latitude: 47.4, longitude: 8.5 },
      { name: 'Sao_Paulo_Koln', kind: 'switch', label: 'São Paulo & Köln' },
      { name: 'Zurich_2', kind: 'switch', label: 'Zürich' },
    ]);
    expect(wires).toEqual([
      'Zurich:1 Sao_Paulo_Koln:1 10000000000',
      'Sao_Paulo_Koln:2 Zurich:2 9953280000',
      'Sao_Paulo_Koln:3 Zurich_2:1 1000000000',
    ]);
    expect(said).toContain('f:7:3 notice: nodes that repeat a name');
    expect(said).toContain('f:10:3 notice: links with no capacity');
    expect(said).toContain('f:11:3 notice: edges from a node to itself');
  });

  it.each([
    ...SAVED_FORMS,
    [
      'keys in upper case',
      (text) => text.replace(/graph \[|node|edge|label|source/g, (key) => key.toUpperCase()),
    ],
  ])('reads the same with %s', (_name, save) => {
    expect(accepted(save(GML)).topology).toEqual(accepted(GML).topology);
  });

  it("reads yEd's places, labels, groups and arrows", () => {
    const { nodes, links } = accepted(`Creator\t"yFiles"\nVersion\t"2.18"\ngraph\n[\ndirected 1
      node [ id 0 label "Rack" isGroup 1 ]
      node [ id 1 label "core\n1" gid 0 graphics [ x 10.5 y -20 type "host" ] ]
      node [ id 2 label "" LabelGraphics [ ] LabelGraphics [ text "edge" ] ]
      edge [ source 1 target 2 label "10G" graphics [ targetArrow "standard" ] ]
      edge [ source 2 target 1 label "10G" graphics [ targetArrow "standard" ] ]
      edge [ source 1 target 2 graphics [ Line [ point [ x 1 y 2 ] ] ] ]
      edge [ source 2 target 1 ] ]`);
    expect(nodes).toEqual([
      { name: 'core_1', kind: 'switch', label: 'core 1', x: 10.5, y: -20 },
      { name: 'edge', kind: 'switch', label: 'edge' },
    ]);
    expect(links.map(({ capacityBps }) => capacityBps)).toEqual([1e10, 1e9, 1e9]);
  });

  it("reads NetworkX's lists", () => {
    const { nodes, wires } = accepted(`graph [ multigraph 1
      node [ id 0 label "m" type "middlebox" functions "dpi" functions "nat" pos 1.5 pos 2 ]
      node [ id 1 label "s" functions "_networkx_list_start" functions "log" weight NAN ]
      edge [ source 0 target 1 key 0 capacity "10000000000" ] ]`);
    expect(nodes).toMatchObject([
      { kind: 'middlebox', functions: ['dpi', 'nat'], x: 1.5, y: -2 },
      { functions: ['log'] },
    ]);
    expect(wires).toEqual(['m:1 s:1 10000000000']);
  });

  it.each([
    ['f:1:7 error: this is not valid GML: this [ is never closed', 'graph [\nnode [ id 1 ]'],
    ['f:2:7 error: this is not valid GML: this quote is never', 'graph [\nlabel "a ]'],
    ['f:1:19 error: this is not valid GML: "York" has no value', 'graph [ label New York ]'],
    ['found "]"\n  it closes no [', 'graph [ ] ]'],
    ['f:2:1 error: this node is outside the graph', 'graph [ ]\nnode [ id 1 ]'],
    ['f:2:1 error: this node has no id', 'graph [\nnode [ label "a" ] ]'],
    ['f:2:1 error: id is given twice', 'graph [ node [ id 1\nid 2 ] ]'],
    ['two nodes have the id "1"', 'graph [ node [ id 1 ] node [ id 1 ] ]'],
    ['the target of this edge is "2"', 'graph [ node [ id 1 ] edge [ source 1 target 2 ] ]'],
    ['more than 64 deep', 'graph ['.repeat(100_000)],
    ['at most 20,000 nodes', `graph [ ${'node [ ] '.repeat(20_001)}`],
  ])('refuses with %j', (message, text) => {
    expect(refusal(text)).toContain(message);
  });
});
