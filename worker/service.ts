import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '@/lib/api/log';
import { Session } from '@/lib/store/session';
import { stopRequested } from './stop-request';

export const STOP_PATIENCE_MS = 20_000;

export interface ServiceContext {
  databaseUrl: string;
  session: Session;
}

/** Resolves when the service is ready, with the way to stop it. */
export type StartService = (context: ServiceContext) => Promise<() => Promise<void>>;

/** Runs until asked to stop. Throws when the database is lost, since its locks went with it. */
export async function runService(start: StartService, databaseUrl: string): Promise<void> {
  const requested = stopRequested().then(() => 'requested' as const);
  const session = await Session.open(databaseUrl);
  const stop = await start({ databaseUrl, session });
  const reason = await Promise.race([requested, session.lost]);
  await Promise.race([
    stop().catch((err) => log.error({ err }, 'the shutdown was not clean')),
    sleep(STOP_PATIENCE_MS).then(() => log.error('the shutdown took too long')),
  ]);
  if (reason !== 'requested') throw new Error('the connection to the database was lost');
}
