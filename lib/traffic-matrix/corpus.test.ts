import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import { compileText } from '@/lib/pipeline/testing/run';
import { accepted } from '@/lib/topology/testing/outcomes';
import { importTrafficMatrix } from '.';

const corpus = process.env.MERLIN_CORPUS;
const read = (...path) => readFileSync(join(corpus, ...path));
const files = (folder) => readdirSync(join(corpus, folder));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
/** Larger policies have the same form, and take seconds to check. */
const MOST_CHECKED = 500;
const BPS = { '': 1, k: 1e3, M: 1e6, G: 1e9, T: 1e12 };

/** `rows` are the source, the target and the bit/s of each demand, as the test itself reads them. */
function expectGuarantees(policy, rows, name) {
  const wanted = rows.filter(([src, dst, bps]) => src !== dst && bps > 0);
  const rates = [...policy.matchAll(/, ([\d.]+)(\w?)bps\)/g)].map(
    ([, n, prefix]) => n * BPS[prefix],
  );
  expect(rates.length, name).toBe(new Set(wanted.map(([src, dst]) => `${src} ${dst}`)).size);
  expect(sum(rates) / sum(wanted.map(([, , bps]) => bps)), name).toBeCloseTo(1, 9);
}

describe.skipIf(!corpus && !process.env.CI)('public data sets (need MERLIN_CORPUS)', () => {
  it('imports every SNDlib network and its demands, alike from both forms', () => {
    expect([files('sndlib/native').length, files('sndlib/xml').length]).toEqual([25, 24]);
    for (const name of files('sndlib/native')) {
      const bytes = read('sndlib/native', name);
      const [nodes, links, demands] = ['NODES', 'LINKS', 'DEMANDS'].map((section) =>
        new RegExp(`^${section} \\(([^]*?)^\\)`, 'm')
          .exec(bytes.toString())[1]
          .trim()
          .split('\n')
          .map((line) => line.trim().split(/\s+/)),
      );
      const { topology } = accepted(bytes, { addHosts: true });
      const directions = /^(giul39|janos|sun)/.test(name) ? 2 : 1;
      expect(topology.nodes, name).toHaveLength(2 * nodes.length);
      expect(topology.links, name).toHaveLength(links.length / directions + nodes.length);
      const { policy } = importTrafficMatrix(bytes, topology);
      expectGuarantees(
        policy,
        demands.map((words) => [words[2], words[3], words[6] * 1e6]),
        name,
      );
      if (demands.length < MOST_CHECKED) expect(checkPolicy(policy, topology), name).toEqual([]);

      const twin = name.replace('.txt', '.xml');
      if (!files('sndlib/xml').includes(twin)) continue;
      expect(accepted(read('sndlib/xml', twin), { addHosts: true }).topology, twin).toEqual(
        topology,
      );
      expect(importTrafficMatrix(read('sndlib/xml', twin), topology).policy, twin).toBe(policy);
    }
  });

  it('imports every Repetita network and its demands', () => {
    const paths = ['repetita/zoo', 'repetita/defo'].flatMap((folder) =>
      files(folder).map((name) => join(folder, name)),
    );
    expect(paths).toHaveLength(38);
    for (const path of paths.filter((name) => name.endsWith('.demands'))) {
      const graph = read(path.replace(/\..*/, '.graph')).toString();
      const { topology } = accepted(graph, { addHosts: true });
      const nodes = Number(/NODES (\d+)/.exec(graph)[1]);
      const edges = [...graph.matchAll(/^\S+ (\d+) (\d+) \d+ \d+ \d+$/gm)];
      expect(topology.nodes, path).toHaveLength(2 * nodes);
      expect(topology.links, path).toHaveLength(edges.filter(([, a, b]) => +a < +b).length + nodes);
      const rows = [
        ...read(path)
          .toString()
          .matchAll(/^\S+ (\d+) (\d+) (\d+)$/gm),
      ];
      const { policy } = importTrafficMatrix(read(path), topology, { scale: 0.5 });
      expectGuarantees(
        policy,
        rows.map(([, src, dst, kbps]) => [src, dst, kbps * 500]),
        path,
      );
      if (rows.length < MOST_CHECKED) expect(checkPolicy(policy, topology), path).toEqual([]);
    }
  });

  it("provisions Abilene's demands", async () => {
    const { topology } = accepted(read('repetita/zoo/Abilene.graph'), { addHosts: true });
    const demands = read('repetita/zoo/Abilene.0000.demands');
    const { policy } = importTrafficMatrix(demands, topology, { scale: 0.5 });
    const { report } = await compileText(policy, topology, { objective: 'min-max-ratio' });
    expect(report).toMatchObject({ counts: { guaranteed: 110 }, check: { status: 'passed' } });
    // The data set scales each matrix so that its best routing fills a link to 90 %.
    expect(report.objective.value).toBeCloseTo(0.45, 1);
  });
});
