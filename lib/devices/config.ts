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

/** Holds each field's prerequisites too, such as `eth_type` and `ip_proto` for `tcp_dst`. */
export type Match = { in_port?: number; metadata?: number } & { [F in HeaderField]?: FieldMatch };

export type Action =
  | { type: 'pushVlan' }
  | { type: 'popVlan' }
  | { type: 'setField'; field: HeaderField; value: number }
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
  /** Every packet of a statement hits one `sent` rule, and one `delivered` rule if it arrives. */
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

/** Gets `minBps` when it wants it, and may borrow what the other queues of its port leave idle. */
export interface Queue {
  /** From 1, unique on its port. Packets that name no queue use queue 0, which has no guarantee. */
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
 * has one. So does a host that must choose among links or carry others' traffic; its own stack is
 * then on LOCAL_PORT. Any other host sends and receives plain frames on its one link.
 */
export interface BridgeConfig {
  node: string;
  kind: NodeKind;
  rules: FlowRule[];
  meters: Meter[];
  /** Only the ports that have a guarantee. */
  ports: PortQueues[];
}

/** Plain data that survives JSON. The simulator, the lab and the renderers all read it. */
export interface DeviceConfigs {
  version: 1;
  /** Statement names, in policy order. */
  statements: string[];
  bridges: BridgeConfig[];
  /** What the policy asks for and these configs do not enforce. Any entry blocks deployment. */
  unenforced: string[];
}
