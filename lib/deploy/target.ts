import type { Devices } from './devices';
import type { Counters } from './telemetry/counters';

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

/** One running network, made for one topology. */
export interface Target extends Devices {
  readonly kind: TargetKind;
  /** Cuts or mends every link between two nodes. Live devices refuse. */
  setLink(a: string, b: string, state: 'up' | 'down'): Promise<void>;
  readCounters(): Promise<Counters>;
  /** Traffic that the policy blocks is no error: it keeps trying, and nothing is delivered. */
  startTraffic(flow: TrafficFlow): Promise<void>;
  stopTraffic(id: string): Promise<void>;
  /** Stops the traffic and removes everything that the target made. */
  close(): Promise<void>;
}
