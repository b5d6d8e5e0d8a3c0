// Each runs one process with no `merlin serve` above it.
import { makeFirstLink } from '@/lib/store/first-link';
import { migrate } from '@/lib/store/migrate';
import { MIGRATIONS_DIR } from './paths';
import { runProcess } from './run-process';
import { announce, prepareWeb, WEB_ENVIRONMENT } from './serve/web-set-up';
import type { Address } from './web/listen';

export async function runAlone(kind: 'worker' | 'deployer', databaseUrl: string): Promise<void> {
  await migrate(databaseUrl, MIGRATIONS_DIR);
  await runProcess({ kind }, databaseUrl, () => {});
}

export async function runWebAlone(requested: Address, databaseUrl: string): Promise<void> {
  const address = await prepareWeb(requested);
  Object.assign(process.env, WEB_ENVIRONMENT);
  await migrate(databaseUrl, MIGRATIONS_DIR);
  const firstLink = await makeFirstLink(databaseUrl);
  await runProcess({ kind: 'web', address }, databaseUrl, () => announce(address, firstLink));
}
