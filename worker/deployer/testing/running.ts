import { unpack } from '@/lib/store/documents';
import { getPackedRunning } from '@/lib/store/versions';

/** The topology and the configs that are stored as live, if any are. */
export async function runningVersion(networkId: string) {
  const running = await getPackedRunning(networkId);
  return running && { topology: running.topology, configs: unpack(running.configs) };
}
