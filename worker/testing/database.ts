import { afterAll, beforeAll, vi } from 'vitest';
import { startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { migrate } from '@/lib/store/migrate';
import { MIGRATIONS_DIR } from '../paths';
import { temporaryFolder } from './processes';
import { copyCluster } from './template';

/** One migrated Postgres for all the tests of a file, at this process's DATABASE_URL. */
export function shareDatabase() {
  const dataDir = temporaryFolder(afterAll);
  let postgres;
  beforeAll(async () => {
    await copyCluster(dataDir);
    postgres = await startEmbeddedPostgres(dataDir);
    vi.stubEnv('DATABASE_URL', postgres.url);
    await migrate(postgres.url, MIGRATIONS_DIR);
  });
  afterAll(() => postgres?.close());
}
