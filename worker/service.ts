import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '@/lib/api/log';
import { requireMigrated } from '@/lib/store/migrate';
import { Session } from '@/lib/store/session';
import { MIGRATIONS_DIR } from './paths';
import { stopRequested } from './stop-request';

export const STOP_PATIENCE_MS = 20_000;
const RECONNECT_MS = 1000;
const REQUESTED = 'requested';

export interface ServiceContext {
  databaseUrl: string;
  session: Session;
}

type Stop = () => Promise<void>;

/** Resolves when the service is ready, with the way to stop it. */
export type StartService = (context: ServiceContext) => Promise<Stop>;

/**
 * Runs until asked to stop. A service's locks go with its database, so it is stopped when that is
 * lost, and started anew when that is back.
 */
export async function runService(
  start: StartService,
  databaseUrl: string,
  onReady: () => unknown,
): Promise<void> {
  const requested = stopRequested().then(() => REQUESTED);
  let session: Session | undefined = await Session.open(databaseUrl);
  for (let isFirst = true; session; isFirst = false) {
    await session.holdOnLease();
    const stop = await start({ databaseUrl, session });
    if (isFirst) await onReady();
    else log.warn('the database is back');
    const isLost = (await Promise.race([requested, session.lost])) !== REQUESTED;
    if (isLost) log.error('the connection to the database was lost; waiting for it');
    const hasStopped = await stopInTime(stop);
    if (!isLost) return;
    // What is left of it could act on locks that it no longer holds.
    if (!hasStopped) throw new Error('the database was lost, and the work in hand did not stop');
    session = await reconnect(databaseUrl, requested);
  }
}

function stopInTime(stop: Stop): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      log.error('the shutdown took too long');
      resolve(false);
    }, STOP_PATIENCE_MS);
    void stop()
      .catch((err) => log.error({ err }, 'the shutdown was not clean'))
      .then(() => {
        clearTimeout(timer);
        resolve(true);
      });
  });
}

/** None if the process is asked to stop first. What comes back may be an empty or another database. */
async function reconnect(url: string, requested: Promise<string>): Promise<Session | undefined> {
  let lastCause: string | undefined;
  let isRequested = false;
  void requested.then(() => (isRequested = true));
  while (!isRequested) {
    try {
      await requireMigrated(url, MIGRATIONS_DIR);
      return await Session.open(url);
    } catch (error) {
      const cause = (error as Error).message;
      if (cause !== lastCause) log.warn({ cause }, 'still waiting for the database');
      lastCause = cause;
      await sleep(RECONNECT_MS);
    }
  }
  return undefined;
}
