import { EMPTY_STATE, nodeStates } from '@/lib/update/version';

/** With no stages, so packets in flight may be lost. */
export async function setEveryNode(devices, { nodes }, configs) {
  const states = nodeStates(configs);
  await Promise.all(
    nodes.map(({ name }) => devices.setNode(name, states.get(name) ?? EMPTY_STATE)),
  );
}
