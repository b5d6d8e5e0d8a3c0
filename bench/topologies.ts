import { generateTopology } from '@/lib/topology/generate';
import { importTopology } from '@/lib/topology/import';
import type { Link, Topology, TopologyNode } from '@/lib/topology/model';

type Wire = Pick<Link, 'a' | 'b' | 'capacityBps'>;

export const GBPS = 1e9;

export function complete(nodes: TopologyNode[], links: Wire[]): Topology {
  const { topology, diagnostics } = importTopology(JSON.stringify({ version: 1, nodes, links }));
  if (!topology) throw new Error(JSON.stringify(diagnostics));
  return topology;
}

const range = (length: number): number[] => [...Array(length).keys()];

/** A generator's links between switches. Benchmarks place hosts, and order nodes, their own way. */
function fabricOf(kind: string, parameters: Record<string, number>, capacityBps: number): Wire[] {
  const { topology, diagnostics } = generateTopology(kind, parameters, capacityBps);
  if (!topology) throw new Error(JSON.stringify(diagnostics));
  const hosts = new Set(
    topology.nodes.filter((node) => node.kind === 'host').map(({ name }) => name),
  );
  return topology.links.filter(({ a }) => !hosts.has(a)).map(({ a, b }) => ({ a, b, capacityBps }));
}

/** Hosts h1, h2, … go to the given switches in turn. */
function withHosts(fabric: Wire[], edges: string[], count: number, capacityBps: number): Topology {
  const switches = [...new Set(fabric.flatMap(({ a, b }) => [a, b]))];
  const hosts = range(count).map((host) => ({
    a: `h${host + 1}`,
    b: edges[host % edges.length],
    capacityBps,
  }));
  return complete(
    [
      ...switches.map((name) => ({ name, kind: 'switch' as const })),
      ...hosts.map(({ a }) => ({ name: a, kind: 'host' as const })),
    ],
    [...fabric, ...hosts],
  );
}

/** A k-ary fat tree of 1 Gbit/s links: 5k²/4 switches, named edge, agg and core with a number. */
export function fatTree(k: number, hosts: number, hostLinkBps = GBPS): Topology {
  const edges = range(k ** 2 / 2).map((edge) => `edge${edge}`);
  return withHosts(fabricOf('fat-tree', { k }, GBPS), edges, hosts, hostLinkBps);
}

/** Switches `depth` levels below a root, with `fanout` hosts on each leaf, and 100 Gbit/s links. */
export function balancedTree(fanout: number, depth: number): Topology {
  const fabric = fabricOf('balanced-tree', { fanout, depth, hosts: 0 }, 100 * GBPS);
  const leaves = range(fanout ** depth).map((leaf) => `s${fabric.length - leaf}`);
  return withHosts(fabric, leaves, leaves.length * fanout, 100 * GBPS);
}
