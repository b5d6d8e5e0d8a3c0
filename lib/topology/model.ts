export type NodeKind = 'switch' | 'host' | 'middlebox';

/**
 * What a function does on one node. `dpi`, `firewall`, `log` and `nat` have defaults; any other name
 * is defined by what is given here. `port` goes with nothing but `returnPort`.
 */
export interface FunctionParameters {
  /** Drops the packets whose payload contains one of these. */
  texts?: string[];
  /** Predicates, in the policy's language: drops what matches `deny`, and what does not match `allow`. */
  deny?: string;
  allow?: string;
  log?: boolean;
  /** Rewrites this field. */
  dscp?: number;
  /** Translates source addresses into this prefix, which no host and no other pool has an address in. */
  pool?: string;
  /** The function is an external appliance on this port of the node, which no link uses. */
  port?: number;
  /** Where the appliance sends frames back, if not on `port`. */
  returnPort?: number;
}

/** The most that a device can hold. */
export interface DeviceLimits {
  rules?: number;
  queues?: number;
}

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
  /** By function, for some of those in `functions`. A name may be any text, so use Object.hasOwn. */
  parameters?: Record<string, FunctionParameters>;
  limits?: DeviceLimits;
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
