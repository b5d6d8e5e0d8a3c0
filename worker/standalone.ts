import { log } from '@/lib/api/log';
import { migrate } from '@/lib/store/migrate';
import { MIGRATIONS_DIR } from './paths';
import { runService, type StartService } from './service';

/** Runs one service with no `merlin serve` above it. */
export async function runStandalone(start: StartService, databaseUrl: string): Promise<void> {
  await migrate(databaseUrl, MIGRATIONS_DIR);
  await runService(async (context) => {
    const stop = await start(context);
    log.info('ready');
    return stop;
  }, databaseUrl);
}
