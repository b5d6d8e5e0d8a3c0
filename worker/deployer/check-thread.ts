// The entry point of the thread that checks configs before they are deployed.
import { checkConfigs } from '@/lib/check';
import type { Finding } from '@/lib/check/findings';
import { type Packed, unpack } from '@/lib/store/documents';
import type { Topology } from '@/lib/topology/model';

export interface CheckTask {
  topology: Topology;
  plan: Packed;
  configs: Packed;
}

export default function check({ topology, plan, configs }: CheckTask): Finding[] {
  return checkConfigs(topology, unpack(plan), unpack(configs));
}
