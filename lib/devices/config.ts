import { formatIp } from '@/lib/common/addresses';
import type { NodeKind } from '@/lib/topology/model';

/** Header fields that rules match or set, under their Open vSwitch names. */
export type HeaderField =
  | 'eth_src'
  | 'eth_dst'
  | 'eth_type'
  | 'vlan_vid'
  | 'vlan_pcp'
  | 'ip_src'
  | 'ip_dst'
  | 'ip_proto'
  | 'ip_dscp'
  | 'tcp_src'
  | 'tcp_dst'
  | 'udp_src'
  | 'udp_dst'
  | 'icmp_type'
  | 'arp_op'
  | 'arp_spa'
  | 'arp_tpa'
  | 'arp_sha'
  | 'arp_tha';

/** As in OpenFlow 1.3, `vlan_vid` is 0 for an untagged frame and this plus the id for a tagged one. */
export const VLAN_PRESENT = 0x1000;

/** OpenFlow's LOCAL port: the network stack of a host that runs a bridge. */
export const LOCAL_PORT = 0xfffe;

/** OpenFlow's IN_PORT. Output to the arrival port by its own number sends nothing. */
export const IN_PORT = 0xfff8;

/** An exact value, or the bits of `value` that `mask` selects. */
export type FieldMatch = number | { value: number; mask: number };

export const admitsZero = (match: FieldMatch): boolean =>
  (typeof match === 'number' ? match : match.value) === 0;

/** Holds each field's prerequisites too, such as `eth_type` and `ip_proto` for `tcp_dst`. */
export type Match = { in_port?: number; metadata?: number } & { [F in HeaderField]?: FieldMatch };

export type Action =
  | { type: 'pushVlan' }
  | { type: 'popVlan' }
  /** With a mask, only the bits that it selects. */
  | { type: 'setField'; field: HeaderField; value: number; mask?: number }
  /** Copies `bits` bits of `from`, starting at its bit `offset`, into the lowest bits of `to`. */
  | { type: 'copyField'; from: HeaderField; to: HeaderField; offset: number; bits: number }
  | { type: 'setQueue'; queue: number }
  | { type: 'output'; port: number };

/**
 * An OpenFlow 1.3 rule. Its instructions run in the order meter, actions, writeMetadata, gotoTable.
 * A packet that matches no rule of a table is dropped. Rules and their parts may be shared, so
 * nothing changes them.
 */
export interface FlowRule {
  readonly table: number;
  readonly priority: number;
  readonly match: Readonly<Match>;
  readonly meter?: number;
  readonly actions: readonly Action[];
  readonly writeMetadata?: number;
  readonly gotoTable?: number;
  /** Each packet of a statement is counted once as `sent`, and once as `delivered` if it arrives. */
  readonly counts?: RuleCounter;
}

export interface RuleCounter {
  /** An index into DeviceConfigs.statements. */
  readonly statement: number;
  readonly as: 'sent' | 'delivered';
}

/** Drops what exceeds its rate. */
export interface Meter {
  id: number;
  rateBps: number;
  burstBits: number;
}

/** A quarter of a second's burst lets TCP's through; at the least, it holds a jumbo frame. */
export function meterOf(id: number, rateBps: number): Meter {
  return { id, rateBps, burstBits: Math.max(80_000, Math.round(rateBps / 4)) };
}

/** The part of a port or an interface that traffic with no guarantee keeps, so that ARP is never starved. */
export const TRICKLE = 0.005;

/** Gets `minBps` when it wants it, and may borrow what the other queues of its port leave idle. */
export interface Queue {
  /** From 1, unique on its port. Packets that name no queue use queue 0, which has only the trickle. */
  id: number;
  statement: number;
  minBps: number;
}

export interface PortQueues {
  port: number;
  capacityBps: number;
  queues: Queue[];
}

/**
 * The OpenFlow bridge of one node, whose port numbers are the topology's. Every switch and middlebox
 * has one. So does a host that must choose among links, carry others' traffic or apply a function;
 * its own stack is then on LOCAL_PORT. Any other host sends and receives plain frames on its one link.
 */
export interface BridgeConfig {
  node: string;
  kind: NodeKind;
  rules: FlowRule[];
  meters: Meter[];
  /** Only the ports that have a guarantee. */
  ports: PortQueues[];
}

/** The IPv4 addresses whose first `length` bits are those of `address`. Its other bits are 0. */
export interface Prefix {
  address: number;
  length: number;
}

/** One address has no length, which is how `ip route` lists it too. */
export function formatPrefix({ address, length }: Prefix): string {
  return length === 32 ? formatIp(address) : `${formatIp(address)}/${length}`;
}

/** A test of an IPv4 packet. A test of a port or an ICMP type comes with its `ip_proto`. */
export interface PacketTest {
  match: Pick<Match, Extract<HeaderField, `${'ip' | 'tcp' | 'udp' | 'icmp'}_${string}`>>;
  /** The packet's payload contains all of these texts, in UTF-8. */
  texts: string[];
}

/** With none of `drops`, `shaper` and `mark`, the packet leaves as it would with no config. */
export interface HostCase extends PacketTest {
  drops?: boolean;
  /** Only with `drops`, as no switch will see the packet to count it. Not if no statement matches it. */
  counts?: RuleCounter;
  /** The id of one of the host's shapers. */
  shaper?: number;
  /**
   * Written over the frame's destination MAC address, to tell the first bridge what the payload
   * decided. That bridge restores the address from the IP destination.
   */
  mark?: number;
}

export interface HostFilter {
  /** No address is in two filters of one host. */
  destinations: Prefix[];
  /** The first that matches decides. If none does, the packet leaves as it would with no config. */
  cases: HostCase[];
}

/** Gets `minBps` when it wants it, and borrows what is idle up to `maxBps`. It delays, not drops. */
export interface Shaper {
  /** From 1, unique on its host. Packets that name no shaper share what is left. */
  id: number;
  statement: number;
  minBps: number;
  /** Above 0. */
  maxBps?: number;
}

/**
 * What a host does to the untagged IPv4 packets that it sends, on the interface that leads to its
 * link or to its own bridge. Other frames pass, and take no shaper. Rates count whole frames.
 */
export interface HostConfig {
  node: string;
  /** Of all its links together. The interface is shaped only if there are shapers. */
  capacityBps: number;
  shapers: Shaper[];
  filters: HostFilter[];
  /** Pools of translated addresses that the host must reach through that interface, to reply. */
  routes: Prefix[];
}

/** Source addresses in `from` become those of `to`, which is as long, and keep their other bits. */
export interface Translation {
  from: Prefix;
  to: Prefix;
}

/**
 * What a function does with each frame, in the order of these fields. It reads the packet under our
 * VLAN tag, and keeps that tag and both MAC addresses. It cannot read under a second tag, the host's
 * own, so it drops such a frame unless all it does is log.
 */
export interface FunctionProgram {
  /** Records what it sees. Every function counts the frames that it sees and that it drops. */
  logs: boolean;
  /** For IPv4 packets. The first that matches decides, and a packet that matches none passes. */
  cases: (PacketTest & { drops: boolean })[];
  /** For frames that are not IPv4. */
  dropsOthers: boolean;
  dscp?: number;
  /** Packets to an address in `replies` keep their source, and so do sources with no translation. */
  nat?: { translations: Translation[]; replies: Prefix[] };
}

/** One function on one node. Its bridge sends frames out of `port`, and they return on `returnPort`. */
export interface FunctionConfig {
  node: string;
  name: string;
  port: number;
  /** The same as `port`, but for an external appliance that has two. */
  returnPort: number;
  /**
   * `external` is an appliance that the user plugs into those ports. `missing` has no implementation:
   * nothing is on its port, so its packets are lost, and it is named in `unenforced`.
   */
  program: FunctionProgram | 'external' | 'missing';
}

export function readsPackets({ cases, dropsOthers, dscp, nat }: FunctionProgram): boolean {
  return cases.length > 0 || dropsOthers || dscp !== undefined || nat !== undefined;
}

/** Plain data that survives JSON. The checker, the simulator, the lab and the back ends all read it. */
export interface DeviceConfigs {
  version: 1;
  /**
   * Statement names. The compiler gives them in policy order. An update keeps each in its place, and
   * leaves '' where one has gone.
   */
  statements: string[];
  bridges: BridgeConfig[];
  /** Only the hosts that have something to do. */
  hosts: HostConfig[];
  /** Only those that some path applies. */
  functions: FunctionConfig[];
  /** What the policy asks for and these configs do not enforce. Any entry blocks deployment. */
  unenforced: string[];
}
