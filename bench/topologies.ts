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
  const half = k / 2;
  const fabric = range(k * half).flatMap((agg) =>
    range(half).flatMap((index) => [
      { a: `edge${agg - (agg % half) + index}`, b: `agg${agg}`, capacityBps: GBPS },
      { a: `agg${agg}`, b: `core${(agg % half) * half + index}`, capacityBps: GBPS },
    ]),
  );
  return withHosts(
    fabric,
    range(k * half).map((edge) => `edge${edge}`),
    hosts,
    hostLinkBps,
  );
}

/** Switches `depth` levels below a root, with `fanout` hosts on each leaf, and 100 Gbit/s links. */
export function balancedTree(fanout: number, depth: number): Topology {
  const count = (fanout ** (depth + 1) - 1) / (fanout - 1);
  const fabric = range(count - 1).map((child) => ({
    a: `s${Math.floor(child / fanout)}`,
    b: `s${child + 1}`,
    capacityBps: 100 * GBPS,
  }));
  const leaves = range(fanout ** depth).map((leaf) => `s${count - 1 - leaf}`);
  return withHosts(fabric, leaves, leaves.length * fanout, 100 * GBPS);
}
