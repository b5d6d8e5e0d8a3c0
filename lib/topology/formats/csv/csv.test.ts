import { describe, expect, it } from 'vitest';
import { EDGE_LIST } from '../../testing/data-sets';
import { accepted, refusal } from '../../testing/outcomes';
import { SAVED_FORMS } from '../../testing/saved-forms';

const capacities = (text) => accepted(text).links.map(({ capacityBps }) => capacityBps);
const delimited = (text, mark) => text.replace(/,(?! )/g, mark);

describe('a CSV edge list', () => {
  it('keeps names, ports and parallel links', () => {
    const { nodes, wires } = accepted(EDGE_LIST);
    expect(nodes.map(({ kind }) => kind)).toEqual(['switch', 'switch', 'host']);
    expect(wires).toEqual([
      'Zürich:3 New York, NY:1 2500000000',
      'Zürich:1 New York, NY:2 10000000000',
      'New York, NY:7 h1:1 9953280000',
    ]);
  });

  it.each([
    ...SAVED_FORMS,
    ['accents apart from their letters', (text) => text.normalize('NFD')],
    [
      'semicolons and decimal commas',
      (text) => delimited(text, ';').replace('2.5', '2,5').replaceAll('"', ''),
    ],
    ['tabs', (text) => delimited(text, '\t')],
    ["Excel's sep line", (text) => `sep=|\n${delimited(text, '|')}`],
    ['a quoted decimal comma', (text) => text.replace('2.5 gbps', '"2,5 GBPS"')],
    ['spaces after commas', (text) => delimited(text, ', ')],
    ['a title and empty rows', (text) => `Graph of our links, May,,\n,,,\n${text},,,\n# end`],
    ['an empty first column', (text) => text.replace(/^(?=.)/gm, ',')],
    ['other headings', (text) => text.replace(/.*/, 'NODE A,Node-B,Link Speed,Port A')],
    ['a total, inside a fence', (text) => `\`\`\`csv\n${text}Total,,22G\n\`\`\``],
    ['a repeated header', (text) => text + text.split('\n')[0]],
    ['a name in two cases', (text) => text.replace('"New York, NY",h1', '"NEW YORK, ny",h1')],
  ])('reads the same with %s', (_name, save) => {
    expect(accepted(save(EDGE_LIST)).topology).toEqual(accepted(EDGE_LIST).topology);
  });

  it.each([
    ['from,to,Capacity (Mbps)\nx,y,2.5\nx,y,1G\nx,y,', [2.5e6, 1e9, 1e9]],
    ['from,to,speed（Mbps）\nx,y,２．５', [2.5e6]],
    ['from,to,bw_gbps\nx,y,1.500', [1.5e9]],
    ['from;to;Mbit/s\nx;y;1.500\nx;y;0,5\nx;y;1 000', [1.5e9, 5e5, 1e9]],
    ['from,to,speed\nx,y,"1,500"\nx,y,"1,000,000"', [1500, 1e6]],
    ['from;to;speed\nx;y;1,5E+09', [1.5e9]],
    ['a,b,10G\nb,c,OC-3', [1e10, 155_520_000]],
    ['a,b\nb,c', [1e9, 1e9]],
    ['a,b\nx,y', [1e9]],
    ['x,y,5G\ny,x,4G', [4e9]],
    ['x,y,5G\ny,x,4G\ny,z,1G', [5e9, 4e9, 1e9]],
  ])('reads the capacities of %j', (text, expected) => {
    expect(capacities(text)).toEqual(expected);
  });

  it("reads the ends' own columns, and names what it left out", () => {
    const { nodes, said } = accepted(
      'src;dst;src type;src label;src lat;src lon;dst port;weight\nweb;s;server;Web 1;47,4;-8,5;Gi0/1;3',
    );
    expect(nodes[0]).toMatchObject({
      kind: 'host',
      label: 'Web 1',
      latitude: 47.4,
      longitude: -8.5,
    });
    expect(said).toMatch(/other headings were left out\n {2}"weight".*"Gi0\/1"/s);
  });

  it.each([
    ['f:2:1 error: "1.500" could mean 1500 or 1.5', 'from;to;speed\nx;y;1.500'],
    ['f:2:1 error: "1,500 M" could mean', 'from,to,speed\nx,y,"1,500 M"'],
    ['f:4:1 error: "1,500" could mean', 'from;to;Mbps\nx;y;1,5\nx;y;1.5\nx;y;1,500'],
    ['f:2:1 error: "1.2.3" is not a number', 'from,to,speed\nx,y,1.2.3'],
    ['f:4:1 error: this row has 4 cells', 'from,to,speed\n"x\n1",y,1G\nx,y,2,5G'],
    ['f:3:1 error: the row "x" has no target', 'from,to\n\nx,'],
    ['f:2:1 error: link "x" – "y": "fast" is not a capacity', 'from,to,speed\nx,y,fast'],
    ['f:2:1 error: a quote is never closed', 'from,to\nx,"y\nz,x'],
    ['f:1:1 error: the columns "speed" and "bw" mean the same', 'from,to,speed,bw\nx,y,1,2'],
    ['the unit of "speed (MB)" could be bits or bytes', 'from,to,speed (MB)\nx,y,1'],
    ['f:1:1 error: this table has no header', 'von,nach\nx,y\ny,z'],
    ['f:3:1 error: the kind of "x" is "switch" here', 'from,to,from kind\nx,y,host\nx,z,switch'],
    ['whether the column "Max speed" holds the capacity', 'from,to,Max speed\nx,y,1G'],
    ['has no nodes', 'from,to'],
    ['at most 2,000,000 cells', `from,to\n${',,,\n'.repeat(500_000)}`],
    ['limit of 1,100,000 lines', `from,to${'\n'.repeat(1_100_001)}`],
  ])('refuses with %j', (message, text) => {
    expect(refusal(text)).toContain(message);
  });
});
