import { log } from '@/lib/api/log';
import { type RunningDatabase, startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { makeFirstLink } from '@/lib/store/first-link';
import { migrate } from '@/lib/store/migrate';
import { MIGRATIONS_DIR } from '../paths';
import { setting } from '../settings';
import { stopRequested } from '../stop-request';
import type { Address } from '../web/listen';
import { Child } from './child';
import { announce, prepareWeb, WEB_ENVIRONMENT } from './web-set-up';

/** Runs the web process, a worker and a deployer until it is asked to stop. */
export async function serve(requested: Address, dataDir: string): Promise<void> {
  log.setBindings({ process: 'serve' });
  const address = await prepareWeb(requested);
  const stop = stopRequested().then(() => 'stop' as const);
  while ((await serveUntil(stop, address, await openDatabase(dataDir))) !== 'stop') {
    log.warn('the embedded database stopped; starting again');
  }
}

async function serveUntil(stop: Promise<'stop'>, address: Address, database: RunningDatabase) {
  const children: Child[] = [];
  try {
    await migrate(database.url, MIGRATIONS_DIR);
    const firstLink = await makeFirstLink(database.url);
    const env = {
      ...process.env,
      DATABASE_URL: database.url,
      ...WEB_ENVIRONMENT,
      // Its terminal is someone's desk, where a line for each compile would bury the URL.
      MERLIN_LOG_LEVEL: setting('MERLIN_LOG_LEVEL') ?? 'warn',
    };
    children.push(
      new Child('web', [address.host, String(address.port)], env),
      new Child('worker', [], env),
      new Child('deployer', [], env),
    );
    const ended = Promise.race([stop, database.lost]);
    const ready = Promise.all(children.map((child) => child.ready));
    const announced = ready.then(() => announce(address, firstLink));
    return await Promise.race([ended, announced.then(() => ended)]);
  } finally {
    await Promise.all(children.map((child) => child.stop()));
    await database.close();
  }
}

/** A database that is not ours is never restarted; each process waits for it to come back. */
async function openDatabase(dataDir: string): Promise<RunningDatabase> {
  const url = setting('DATABASE_URL');
  if (!url) return startEmbeddedPostgres(dataDir);
  return { url, lost: new Promise(() => {}), close: async () => {} };
}
