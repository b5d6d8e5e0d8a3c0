import type { DeviceConfigs } from '@/lib/devices/config';

export type TargetKind = 'simulator' | 'lab' | 'live';

/** Test traffic between two hosts, which runs until it is stopped. */
export interface TrafficFlow {
  id: string;
  src: string;
  dst: string;
  protocol: 'tcp' | 'udp';
  /** The destination port. */
  port: number;
  /** What the sender offers. UDP needs it; TCP without it takes what it can get. */
  rateBps?: number;
  /** A text that each packet of the flow's data contains. */
  payload?: string;
}

/** Bytes of whole frames, counted up. A count that falls has been reset. */
export interface Counters {
  /** Milliseconds since the epoch. */
  at: number;
  /** In the order of DeviceConfigs.statements. */
  statements: { sentBytes: number; deliveredBytes: number }[];
  /** In the order of the topology's links: what arrived from a to b, and from b to a. */
  links: { abBytes: number; baBytes: number }[];
  /** In the order of DeviceConfigs.functions. These count frames, not bytes. */
  functions: { node: string; name: string; seenPackets: number; droppedPackets: number }[];
}

/** One running network, made for one topology. */
export interface Target {
  readonly kind: TargetKind;
  /** Replaces what is installed. Running traffic goes on under the new configs. */
  apply(configs: DeviceConfigs): Promise<void>;
  readCounters(): Promise<Counters>;
  /** Traffic that the policy blocks is no error: it keeps trying, and nothing is delivered. */
  startTraffic(flow: TrafficFlow): Promise<void>;
  stopTraffic(id: string): Promise<void>;
  /** Stops the traffic and removes everything that the target made. */
  close(): Promise<void>;
}
