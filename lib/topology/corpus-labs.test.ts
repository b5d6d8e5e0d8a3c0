import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportTopology } from './export';
import { accepted } from './testing/outcomes';

const corpus = process.env.MERLIN_CORPUS;

const filesOf = (folder, pattern) =>
  readdirSync(join(corpus, folder))
    .filter((name) => pattern.test(name))
    .map((name) => [name, readFileSync(join(corpus, folder, name))]);

/** Switches, hosts and links, counted from the files' text. */
const CONTAINERLAB_COUNTS = {
  '01-linux-nodes': [0, 3, 3],
  '01-vxlan': [1, 1, 0],
  '03-linux-nodes-to-bridge-and-host': [1, 2, 2],
  '24-basic-groups': [0, 3, 0],
  '25-link-vars-ip': [3, 0, 4],
  br01: [4, 0, 3],
  clos01: [3, 2, 4],
  clos02: [10, 4, 16],
  frr01: [3, 3, 6],
  ixiac01: [1, 1, 2],
  k8s_kind01: [1, 5, 3],
  'lab-distributed': [8, 0, 2],
  'sdn-dcn': [5, 7, 6],
  'setup.clos02': [10, 4, 16],
  srl01: [1, 0, 0],
  srl02: [2, 0, 2],
  srlceos01: [2, 0, 1],
  'vxlan-sros': [1, 0, 0],
};

function countsOf({ nodes, links }) {
  const count = (wanted) => nodes.filter(({ kind }) => kind === wanted).length;
  return [count('switch'), count('host'), links.length];
}

describe.skipIf(!corpus && !process.env.CI)('public labs (need MERLIN_CORPUS)', () => {
  it('imports every containerlab file, and says which have no links', () => {
    const counts = filesOf('containerlab', /\.ya?ml$/).map(([name, bytes]) => {
      const result = accepted(bytes);
      expect(result.said.includes('has no links'), name).toBe(result.links.length === 0);
      return [name.replace(/\.clab.*/, ''), countsOf(result)];
    });
    expect(Object.fromEntries(counts)).toEqual(CONTAINERLAB_COUNTS);
  });

  it('imports every MiniEdit file, with its places and bandwidths', () => {
    const files = filesOf('miniedit', /\.mn$/);
    expect(files).toHaveLength(6);
    for (const [name, bytes] of files) {
      const { hosts, switches, links } = JSON.parse(bytes);
      const result = accepted(bytes);
      expect(countsOf(result), name).toEqual([switches.length, hosts.length, links.length]);
      expect(result.nodes).toMatchObject(
        [...hosts, ...switches].map(({ x, y }) => ({ x: +x, y: +y })),
      );
      expect(result.links).toMatchObject(
        links.map(({ opts }) => ({ capacityBps: (opts.bw ?? 1000) * 1e6 })),
      );
    }
  });

  it('exports every DOT file, and imports it again as the same topology', () => {
    const files = [...filesOf('dot', /\.dot$/), ...filesOf('merlin', /\.dot$/)];
    expect(files).toHaveLength(16);
    for (const [name, bytes] of files) {
      const { topology } = accepted(bytes);
      for (const format of ['dot', 'graphml']) {
        expect(accepted(exportTopology(topology, format).text).topology, name).toEqual(topology);
      }
    }
  });
});
