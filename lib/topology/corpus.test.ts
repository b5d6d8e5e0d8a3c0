import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { accepted } from './testing/outcomes';

const corpus = process.env.MERLIN_CORPUS;
const read = (path) => readFileSync(join(corpus, path));

/** Nodes, hosts and links. */
const DOT_COUNTS = {
  'dot/cumulus_3switch_circular': [3, 0, 3],
  'dot/cumulus_cldemo_topology': [16, 6, 47],
  'dot/cumulus_customer_topology': [15, 7, 50],
  'dot/frenetic_disimple': [4, 3, 3],
  'dot/frenetic_double_bihop': [3, 2, 2],
  'dot/frenetic_prv1': [102, 49, 147],
  'dot/frenetic_simple': [3, 2, 2],
  'dot/frenetic_unv1': [40, 18, 59],
  'dot/yates_3cycle': [6, 3, 6],
  'dot/yates_6s4hMultiSwitch': [10, 4, 15],
  'dot/yates_abilene': [24, 12, 27],
  'dot/yates_b4': [24, 12, 31],
  'merlin/defense': [4, 3, 3],
  'merlin/iot': [6, 4, 5],
  'merlin/max': [4, 3, 2],
  'merlin/min': [3, 2, 2],
};

describe.skipIf(!corpus && !process.env.CI)('public files (need MERLIN_CORPUS)', () => {
  it.each(Object.entries(DOT_COUNTS))('imports %s', (name, counts) => {
    const { nodes, links } = accepted(read(`${name}.dot`));
    const hosts = nodes.filter(({ kind }) => kind === 'host');
    expect([nodes.length, hosts.length, links.length]).toEqual(counts);
  });

  it('imports every node, link and stated speed of the Topology Zoo', () => {
    const files = readdirSync(join(corpus, 'zoo/graphml'));
    expect(files).toHaveLength(276);
    for (const name of files) {
      const bytes = read(`zoo/graphml/${name}`);
      const text = bytes.toString();
      const ids = [...text.matchAll(/<node id="(.*?)"/g)].map(([, id]) => id);
      const rawKey = /"LinkSpeedRaw".*? id="(.*?)"/.exec(text)?.[1];
      const edges = [...text.matchAll(/<edge source="(.*?)" target="(.*?)"(.*?)<\/edge>/gs)];

      const { nodes, links, topology } = accepted(bytes, { addHosts: true });
      const nameOf = (id) => nodes[ids.indexOf(id)].name;
      const expected = edges
        .filter(([, source, target]) => source !== target)
        .map(([, source, target, body]) => {
          const raw = new RegExp(`key="${rawKey}">(.*?)<`).exec(body);
          return { a: nameOf(source), b: nameOf(target), ...(raw && { capacityBps: +raw[1] }) };
        });
      expect(nodes, name).toHaveLength(2 * ids.length);
      expect(links.slice(0, -ids.length), name).toMatchObject(expected);
      expect(accepted(JSON.stringify(topology)).topology, name).toEqual(topology);
    }
  });
});
