import { log } from '@/lib/api/log';
import { networksToDrive } from '@/lib/store/deployments';
import { registerProcess } from '@/lib/store/processes';
import { createEvents } from '../events';
import { Loop } from '../loop';
import type { StartService } from '../service';
import { NetworkDriver } from './network-driver';
import { prepareTargets } from './targets';

const SAMPLE_PERIOD_MS = 1000;
/** How soon a network whose owner died finds another. */
const ADOPTION_PERIOD_MS = 1000;

export const startDeployer: StartService = async ({ databaseUrl, session }) => {
  const targets = await prepareTargets();
  const events = createEvents(databaseUrl);
  /** The networks whose advisory lock this process holds. */
  const owned = new Map<string, { driver: NetworkDriver; loop: Loop }>();

  function drive(networkId: string): void {
    const driver = new NetworkDriver(networkId, targets, events);
    let sampledAt = -Infinity;
    const step = async (onBeat: boolean) => {
      if (await driver.reconcile()) {
        // A slow deployment pushes one beat close to the next, and so short a time gives noise.
        if (!onBeat || performance.now() - sampledAt < SAMPLE_PERIOD_MS * 0.7) return;
        sampledAt = performance.now();
        await driver.sample();
        return;
      }
      void loop.stop();
      owned.delete(networkId);
      await session.unlock(networkId);
      adoption.wake();
    };
    const loop = new Loop(SAMPLE_PERIOD_MS, step, (err) =>
      log.error({ err, networkId }, 'could not drive a network'),
    );
    owned.set(networkId, { driver, loop });
  }

  const adoption = new Loop(
    ADOPTION_PERIOD_MS,
    async () => {
      for (const networkId of await networksToDrive()) {
        if (!owned.has(networkId) && (await session.tryLock(networkId))) drive(networkId);
      }
    },
    (err) => log.error({ err }, 'could not look for networks to drive'),
  );
  await session.onNetworkChange((networkId) => (owned.get(networkId)?.loop ?? adoption).wake());
  await registerProcess(session, 'deployer', targets.labNeeds);

  return async () => {
    await adoption.stop();
    await Promise.all(
      [...owned.values()].map(({ driver, loop }) => loop.stop().then(() => driver.close())),
    );
  };
};
