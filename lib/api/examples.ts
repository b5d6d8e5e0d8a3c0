import type { Objective } from '@/lib/compiler/options';
import type { Demand, SchemeName } from '@/lib/delegation/types';
import type { TrafficFlow } from '@/lib/deploy/target';
import type { Topology } from '@/lib/topology/model';

/** A delegation of the network's own policy, with no limit on locations. It lends what it does not use. */
export interface ExampleTenant {
  name: string;
  predicate: string;
  share: number;
  demands: Demand[];
}

export interface Example {
  id: string;
  title: string;
  /** Its place in the gallery. */
  topic: 'first' | 'guarantees' | 'paths' | 'tenants' | 'scale';
  description: string;
  /** Two things to see once it runs on the simulator. */
  watch: string[];
  topology: Topology;
  policy: string;
  objective: Objective;
  /** Traffic that shows the policy at work. */
  traffic: Omit<TrafficFlow, 'id'>[];
  /** What is set up before it is deployed. */
  sharing?: { scheme: SchemeName; tenants: ExampleTenant[] };
}
