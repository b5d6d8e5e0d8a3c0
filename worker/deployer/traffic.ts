import { messageOf } from '@/lib/common/message';
import type { RunningNetwork } from '@/lib/deploy/running-network';
import { listTraffic, markTraffic } from '@/lib/store/traffic';

export async function reconcileTraffic(networkId: string, network: RunningNetwork): Promise<void> {
  const wanted = (await listTraffic(networkId)).filter(({ state }) => state !== 'failed');
  await network.stopTrafficExcept(wanted.map(({ id }) => id));
  for (const { id, src, dst, protocol, port, rateBps, payload, state } of wanted) {
    if (!network.carries(id)) {
      const starting = network.startTraffic({ id, src, dst, protocol, port, rateBps, payload });
      await markTraffic(networkId, id, await starting.then(() => undefined, messageOf));
    } else if (state === 'starting') {
      await markTraffic(networkId, id);
    }
  }
}
