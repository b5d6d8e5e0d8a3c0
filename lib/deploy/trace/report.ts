import type { Diagnostic } from '@/lib/common/diagnostic';
import type { RouteReport } from '@/lib/pipeline/report';

export interface TraceQuery {
  from: string;
  to: string;
  /** A predicate in the policy's language. */
  packet?: string;
}

/** What is wrong with one part of a query. */
export interface QueryFault {
  part: keyof TraceQuery;
  diagnostic: Diagnostic;
}

/** By the policy's names of fields, with addresses as text, and `payload` if there is one. */
export type PacketReport = Record<string, number | string>;

/** One thing that a node does with a packet. */
export interface StepReport {
  /** What does it, such as `table 5, classify` or `nftables`. */
  part: string;
  /** What it does, in words. */
  effect: string;
  /** As the node's config has it. */
  rule?: string;
  drops?: boolean;
}

/** One pass through a node. */
export interface HopReport {
  node: string;
  /** The sender wrote this over the destination MAC address, to say what the payload decided. */
  mark?: string;
  shaper?: { minBps: number; maxBps?: number };
  /** The rule that matched in each table, as its line in the node's `.flows` file. */
  rules: string[];
  meter?: { id: number; rateBps: number };
  /** The packet was handed to this function, and the next hop is its return. */
  function?: string;
  /** `link` is an index into the topology's links. */
  out?: { port: number; link: number; to: string };
  queue?: { id: number; minBps: number };
  /** The port that it came in by. Absent at the sender. */
  inPort?: number;
  /** The ids of its VLAN tags, outermost first. `out` is absent where it is dropped. */
  tags: { in: number[]; out?: number[] };
  /** The fields that the node, or the function that it handed the packet to, rewrote. */
  changes: { field: string; from: number | string; to: number | string }[];
  steps: StepReport[];
}

/** The output of `merlin trace --json`. */
export interface TraceReport extends Pick<RouteReport, 'path' | 'functions'> {
  delivered: boolean;
  statement: string | null;
  /** Null when the packet is delivered. */
  reason: string | null;
  packet: PacketReport;
  received: PacketReport | null;
  hops: HopReport[];
}
