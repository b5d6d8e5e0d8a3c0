import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '@/lib/common/maps';
import { Random } from '@/lib/common/testing/random';
import { importTopology } from '@/lib/topology/import';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { importTrafficMatrix } from '@/lib/traffic-matrix';
import { fatTree, GBPS } from './topologies';

export interface Guarantee {
  src: TopologyNode;
  dst: TopologyNode;
  bps: number;
  path?: string;
  name?: string;
}

export interface Workload {
  topology: Topology;
  policy: string;
}

/** The arity and the hosts of each row of the paper's table. */
export const PAPER_ROWS = [
  [6, 30],
  [8, 90],
  [10, 170],
  [10, 200],
  [12, 310],
  [12, 370],
  [12, 400],
  [14, 480],
] as const;

/** 1 Mbit/s guarantees, or mixed ones that load the switches' uplinks to a fraction. */
export type Load = 'loose' | number;

const SIZES = [1, 2, 5, 10, 20, 50];

/** A statement for each guarantee, and one that connects all other pairs. */
export function policyOf(guarantees: Guarantee[], sets = ''): string {
  const statements = guarantees.map(
    ({ src, dst, path = '.*', name }, index) =>
      `${name ?? `g${index}`} : eth.src = ${src.mac} and eth.dst = ${dst.mac} -> ${path}`,
  );
  const terms = guarantees.map(({ bps, name }, index) => `min(${name ?? `g${index}`}, ${bps}bps)`);
  return `${sets}[ ${[...statements, 'rest : true -> .*'].join(' ;\n  ')} ],\n${terms.join('\nand ')}\n`;
}

/** One in twenty of all pairs of hosts, at 1 Mbit/s. */
export function somePairs({ nodes }: Topology, random = new Random(1)): Guarantee[] {
  const hosts = nodes.filter(({ kind }) => kind === 'host');
  const pairs = hosts.flatMap((src) =>
    hosts.filter((dst) => dst !== src).map((dst) => ({ src, dst, bps: 1e6 })),
  );
  return random.shuffled(pairs).slice(0, Math.round(pairs.length / 20));
}

/**
 * Gives mixed sizes, then scales them toward every edge switch sending and receiving alike. That
 * presses the whole fabric, where raw sizes would press one switch and leave the rest easy.
 */
function tighten(guarantees: Guarantee[], k: number, load: number, random: Random): void {
  const edgeOf = ({ name }: TopologyNode): number => (Number(name.slice(1)) - 1) % ((k * k) / 2);
  const crossing = guarantees.filter(({ src, dst }) => edgeOf(src) !== edgeOf(dst));
  const sides = (['src', 'dst'] as const).map((side) => [
    ...groupBy(crossing, (one) => edgeOf(one[side])).values(),
  ]);
  const total = (group: Guarantee[]): number => group.reduce((sum, { bps }) => sum + bps, 0);
  const uplinks = (k / 2) * GBPS;
  for (const guarantee of guarantees) guarantee.bps = random.pick(SIZES) * 1e6;
  for (let round = 0; round < 5; round++) {
    for (const group of sides.flat()) {
      const scale = uplinks / total(group);
      for (const guarantee of group) guarantee.bps = Math.min(guarantee.bps * scale, GBPS / 3);
    }
  }
  const scale = (load * uplinks) / Math.max(...sides.flat().map(total));
  for (const guarantee of crossing)
    guarantee.bps = Math.ceil((guarantee.bps * scale) / 1000) * 1000;
}

/** With waypoints, a quarter of the guarantees must pass one of every second core switch. */
export function fatTreeWorkload(
  k: number,
  hosts: number,
  load: Load,
  waypoints: boolean,
): Workload & { guarantees: Guarantee[] } {
  // Hosts get faster links when the load is high, or those would be the bottleneck.
  const topology = fatTree(k, hosts, load === 'loose' ? GBPS : 10 * GBPS);
  const random = new Random(hosts);
  const guarantees = somePairs(topology, random);
  if (load !== 'loose') tighten(guarantees, k, load, random);
  if (!waypoints) return { topology, guarantees, policy: policyOf(guarantees) };
  for (let index = 0; index < guarantees.length; index += 4) guarantees[index].path = '.* watch .*';
  const watch = topology.nodes
    .map(({ name }) => name)
    .filter((name) => /^core\d*[02468]$/.test(name));
  return { topology, guarantees, policy: policyOf(guarantees, `watch := {${watch.join(', ')}}\n`) };
}

/** With demands halved. */
function repetitaWorkload(graphFile: string, demandsFile: string): Workload & { demands: number } {
  const topology = importTopology(readFileSync(graphFile), { addHosts: true }).topology!;
  const policy = importTrafficMatrix(readFileSync(demandsFile), topology, { scale: 0.5 }).policy!;
  return { topology, policy, demands: policy.match(/\bmin\(/g)!.length };
}

export function repetitaWorkloads(
  corpus: string,
): (Workload & { name: string; demands: number })[] {
  const workloads = ['zoo', 'defo'].flatMap((set) => {
    const folder = join(corpus, 'repetita', set);
    return readdirSync(folder)
      .filter((file) => file.endsWith('.demands'))
      .map((file) => {
        const [name] = file.split('.');
        return {
          name: name.replace(/_.*/, ''),
          ...repetitaWorkload(join(folder, `${name}.graph`), join(folder, file)),
        };
      });
  });
  return workloads.sort((a, b) => a.demands - b.demands);
}
