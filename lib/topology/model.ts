export type NodeKind = 'switch' | 'host' | 'middlebox';

export interface TopologyNode {
  /** Unique, and any text at all. Policies refer to the node by it. */
  name: string;
  kind: NodeKind;
  label?: string;
  /** Every host has one, unique among hosts. */
  ip?: string;
  /** Every host has one, unique among hosts, in lower case. */
  mac?: string;
  /** A prefix, holding `ip`, that the host speaks for. No other host has an address in it. */
  subnet?: string;
  /** The packet-processing functions that may be placed here. */
  functions?: string[];
  /** Where the node is drawn; y grows downward. */
  x?: number;
  y?: number;
  latitude?: number;
  longitude?: number;
}

/** Joins two different nodes. Parallel links are separate entries. */
export interface Link {
  a: string;
  /** From 1 to MAX_PORT, and unique on its node. */
  aPort: number;
  b: string;
  bPort: number;
  /** A positive whole number. Each direction has all of it, unless the link is half duplex. */
  capacityBps: number;
  halfDuplex?: boolean;
}

/** A valid topology, with every port and host address assigned. Also the native file format. */
export interface Topology {
  version: 1;
  nodes: TopologyNode[];
  links: Link[];
}

/** The node index of each host. A host's number, in packet sets and in plans, is its place in this list. */
export function hostNodes({ nodes }: Topology): number[] {
  return [...nodes.keys()].filter((index) => nodes[index].kind === 'host');
}

/** Open vSwitch reserves the port numbers above this. */
export const MAX_PORT = 65279;

export const MAX_NODES = 20_000;
export const MAX_LINKS = 100_000;
