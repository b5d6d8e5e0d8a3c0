import { messageOf } from '@/lib/common/message';
import type { Devices } from '@/lib/deploy/devices';
import type { NodeFault } from '@/lib/deploy/rollout';
import { unpack } from '@/lib/store/documents';
import type { PackedVersion } from '@/lib/store/versions';
import { EMPTY_STATE, nodeStates } from '@/lib/update/version';

/**
 * Empties every node that any of the versions is on, whatever stage it is in, and gives those that
 * could not be reached. Switches go first, so that no packet passes once hosts have lost their filters.
 */
export async function emptyNodes(
  devices: Devices,
  versions: PackedVersion[],
  behind: NodeFault[],
): Promise<NodeFault[]> {
  const nodes = new Set(behind.map(({ node }) => node));
  const hosts = new Set<string>();
  for (const { topology, configs } of versions) {
    for (const node of nodeStates(unpack(configs)).keys()) nodes.add(node);
    for (const { name, kind } of topology.nodes) if (kind === 'host') hosts.add(name);
  }
  const faults: NodeFault[] = [];
  const empty = (node: string) =>
    devices.setNode(node, EMPTY_STATE).catch((error) => {
      faults.push({ node, message: messageOf(error) });
    });
  await Promise.all([...nodes].filter((node) => !hosts.has(node)).map(empty));
  await Promise.all([...nodes].filter((node) => hosts.has(node)).map(empty));
  return faults;
}
