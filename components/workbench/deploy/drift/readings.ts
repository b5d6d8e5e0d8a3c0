import type { DeviceStatus } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import { downNodesOf } from '@/lib/deploy/failures';
import type { Topology } from '@/lib/topology/model';

/** The gravest first. A node that is down or left behind is `skipped`: the deployer does not read it. */
export const READINGS = ['differs', 'unreadable', 'skipped', 'matches'] as const;

export type Reading = (typeof READINGS)[number];

export interface NodeReading {
  node: string;
  reading: Reading;
}

/** Nodes that differ or could not be read. */
export function countDrifted({ live, devices }: Network): number {
  return live && devices.drift ? devices.drift.nodes.length : 0;
}

/** What the last reading says of each node of the deployed topology, the gravest first. */
export function readingsOf(topology: Topology, devices: DeviceStatus): NodeReading[] {
  const { drift, behind, downLinks } = devices;
  const known = new Map<string, Reading>();
  for (const node of downNodesOf(topology, downLinks)) known.set(node, 'skipped');
  for (const { node } of behind) known.set(node, 'skipped');
  for (const { node, count } of drift?.nodes ?? [])
    known.set(node, count > 0 ? 'differs' : 'unreadable');
  return topology.nodes
    .map(({ name }) => ({ node: name, reading: known.get(name) ?? 'matches' }))
    .sort((a, b) => READINGS.indexOf(a.reading) - READINGS.indexOf(b.reading));
}
