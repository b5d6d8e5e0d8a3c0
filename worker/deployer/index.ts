import { setMaxListeners } from 'node:events';
import { log } from '@/lib/api/log';
import { networksToDrive } from '@/lib/store/deployments';
import { Ownership } from '@/lib/store/ownership';
import { registerProcess } from '@/lib/store/processes';
import { startPruning } from '@/lib/store/pruning';
import { Rollouts } from '@/lib/store/rollouts';
import { WarmThreads } from '../compile/warm-threads';
import { openEvents } from '../events';
import { Loop } from '../loop';
import { reportWork } from '../measured';
import type { StartService } from '../service';
import type { Services } from './context';
import { Gate } from './gate';
import { NetworkDriver } from './network-driver';
import { prepareTargets } from './targets';

const DRIVE_PERIOD_MS = 1000;
const SAMPLE_PERIOD_MS = 1000;
/** How soon a network whose owner died finds another. */
const ADOPTION_PERIOD_MS = 1000;
/** For the networks that planned around a failure, or rehearsed one, last. */
const WARM_THREADS = 4;
/** Links fail without notice, so these wait as long as a timer can. */
const WARM_MS = 2 ** 31 - 1;

interface Owned {
  wake(): void;
  stop(): Promise<void>;
}

function drive(services: Services, owner: Ownership, release: () => Promise<void>): Owned {
  const { networkId } = owner;
  const rollouts = new Rollouts(owner);
  const driver = new NetworkDriver({ ...services, owner, rollouts, wake: () => driving.wake() });
  const sampling = new Loop(
    SAMPLE_PERIOD_MS,
    () => driver.sample(),
    (err) => log.error({ err, networkId }, 'could not sample a network'),
  );
  const driving: Loop = new Loop(
    DRIVE_PERIOD_MS,
    async () => {
      if (await driver.reconcile()) return;
      void driving.stop();
      void sampling.stop();
      await release();
    },
    (err) => log.error({ err, networkId }, 'could not drive a network'),
  );
  return {
    wake() {
      driver.notify();
      driving.wake();
    },
    async stop() {
      await Promise.all([driving.stop(), sampling.stop()]);
      await driver.close();
    },
  };
}

export const startDeployer: StartService = async ({ databaseUrl, session }) => {
  const { events, close: closeEvents } = openEvents(databaseUrl);
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const services: Services = {
    events,
    gate: new Gate(),
    threads: new WarmThreads(WARM_THREADS, WARM_MS),
    targets: await prepareTargets(events),
    signal: stopping.signal,
    onEnd({ id: deploymentId, createdAt }, outcome) {
      const seconds = Math.max(0, Date.now() - Date.parse(createdAt)) / 1000;
      reportWork(events, { work: 'deployment', outcome, seconds }, { deploymentId });
    },
  };
  /** The networks whose advisory lock this process holds. */
  const owned = new Map<string, Owned>();

  async function adopt(networkId: string): Promise<void> {
    const release = async (): Promise<void> => {
      owned.delete(networkId);
      await session.unlock(networkId);
      adoption.wake();
    };
    try {
      const owner = await Ownership.claim(networkId);
      if (!owner) return;
      log.info({ networkId, epoch: owner.epoch }, 'took a network');
      owned.set(networkId, drive(services, owner, release));
    } finally {
      if (!owned.has(networkId)) await session.unlock(networkId);
    }
  }

  const adoption = new Loop(
    ADOPTION_PERIOD_MS,
    async () => {
      for (const networkId of await networksToDrive()) {
        if (!owned.has(networkId) && (await session.tryLock(networkId))) await adopt(networkId);
      }
    },
    (err) => log.error({ err }, 'could not look for networks to drive'),
  );
  await session.onNetworkChange((networkId) => (owned.get(networkId) ?? adoption).wake());
  await registerProcess(session, 'deployer', services.targets.labNeeds);
  const stopPruning = startPruning();

  return async () => {
    stopping.abort();
    await Promise.all([adoption.stop(), stopPruning()]);
    await Promise.all([...owned.values()].map((network) => network.stop()));
    services.threads.stop();
    await Promise.all([services.gate.stop(), closeEvents()]);
  };
};
