import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { accepted } from '@/lib/topology/testing/outcomes';
import { compileText } from './testing/run';

const corpus = process.env.MERLIN_CORPUS;
const networks = () => readdirSync(join(corpus, 'zoo/gml')).map((file) => file.replace('.gml', ''));
const read = (name, format) =>
  accepted(readFileSync(join(corpus, 'zoo', format, `${name}.${format}`)), { addHosts: true });

describe.skipIf(!corpus && !process.env.CI)('the Topology Zoo (needs MERLIN_CORPUS)', () => {
  it('has the same nodes, links and capacities in GML as in GraphML', () => {
    const linksOf = ({ links }) =>
      links.map(({ a, b, capacityBps }) => `${[a, b].sort()} ${capacityBps}`).sort();
    expect(networks()).toHaveLength(276);
    for (const name of networks()) {
      const [gml, graphml] = [read(name, 'gml'), read(name, 'graphml')];
      expect(gml.nodes, name).toEqual(graphml.nodes);
      expect(linksOf(gml), name).toEqual(linksOf(graphml));
    }
  });

  it('compiles all pairs on every connected network, to configs that pass the checker', async () => {
    let connected = 0;
    for (const name of networks()) {
      const { topology, said } = read(name, 'gml');
      if (said.includes('cannot reach the largest')) continue;
      const hosts = topology.nodes.length / 2;
      // The few larger ones take most of the time; `npm run bench -- zoo-checked` checks them too.
      const check = hosts <= 50;
      const { report } = await compileText('[ all : true -> .* ]', topology, { check });
      expect(report, name).toMatchObject({
        status: 'optimal',
        counts: { classes: hosts * (hosts - 1) },
        check: { status: check ? 'passed' : 'skipped' },
      });
      connected++;
    }
    expect(connected).toBe(253);
  });
});
