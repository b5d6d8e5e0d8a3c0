import { hostNodes, type Topology } from '@/lib/topology/model';

/**
 * A topology as integers. Arc 2i crosses link i from a to b, and arc 2i + 1 from b to a.
 * A resource is what guarantees are charged to: an arc, or for a half-duplex link its first arc.
 */
export class Network {
  readonly nodeCount: number;
  readonly arcCount: number;
  readonly head: Int32Array;
  readonly resource: Int32Array;
  readonly capacityBps: Float64Array;
  readonly arcsFrom: number[][];
  /** The node of each host number. */
  readonly hosts: number[];
  /** For a leaf, a host whose one link leads to a switch or a middlebox, that arc. Otherwise -1. */
  readonly uplink: Int32Array;
  /** Nodes with the leaves last, so that searches can leave those out; and each node's place in it. */
  readonly ranked: number[];
  readonly rank: Int32Array;
  readonly innerCount: number;
  private readonly ports: Int32Array;
  private readonly isLinkDown: Uint8Array;

  /** Links that are `down` keep their arcs and ports, and make no host a leaf. Routes avoid them. */
  constructor(
    readonly topology: Topology,
    down: readonly number[] = [],
  ) {
    const { nodes, links } = topology;
    const indexes = new Map(nodes.map((node, index) => [node.name, index]));
    this.isLinkDown = new Uint8Array(links.length);
    for (const link of down) this.isLinkDown[link] = 1;
    this.nodeCount = nodes.length;
    this.arcCount = 2 * links.length;
    this.head = new Int32Array(this.arcCount);
    this.resource = new Int32Array(this.arcCount);
    this.capacityBps = new Float64Array(this.arcCount);
    this.ports = Int32Array.from(links.flatMap(({ aPort, bPort }) => [aPort, bPort]));
    this.arcsFrom = nodes.map(() => []);
    links.forEach((link, index) => {
      const ends = [indexes.get(link.a)!, indexes.get(link.b)!];
      for (const side of [0, 1]) {
        const arc = 2 * index + side;
        this.head[arc] = ends[1 - side];
        this.resource[arc] = link.halfDuplex ? 2 * index : arc;
        this.capacityBps[arc] = link.capacityBps;
        this.arcsFrom[ends[side]].push(arc);
      }
    });
    const all = [...nodes.keys()];
    this.hosts = hostNodes(topology);
    this.uplink = Int32Array.from(this.arcsFrom, (arcs, node) =>
      this.isHost(node) && arcs.length === 1 && !this.isHost(this.head[arcs[0]]) ? arcs[0] : -1,
    );
    const inner = all.filter((node) => this.uplink[node] < 0);
    this.innerCount = inner.length;
    this.ranked = [...inner, ...all.filter((node) => this.uplink[node] >= 0)];
    this.rank = new Int32Array(this.nodeCount);
    this.ranked.forEach((node, rank) => (this.rank[node] = rank));
  }

  isHost(node: number): boolean {
    return this.topology.nodes[node].kind === 'host';
  }

  isUp(arc: number): boolean {
    return this.isLinkDown[arc >> 1] === 0;
  }

  name(node: number): string {
    return this.topology.nodes[node].name;
  }

  tail(arc: number): number {
    return this.head[arc ^ 1];
  }

  /** The port by which an arc leaves its tail. */
  portOf(arc: number): number {
    return this.ports[arc];
  }
}
