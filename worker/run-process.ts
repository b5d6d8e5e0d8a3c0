import { log } from '@/lib/api/log';
import { isOutOfReach } from '@/lib/api/unexpected';
import { runService } from './service';
import type { Address } from './web/listen';

export type Role = { kind: 'worker' | 'deployer' } | { kind: 'web'; address: Address };

/** Makes this process one of the server's, until it is asked to stop. */
export async function runProcess(
  role: Role,
  databaseUrl: string,
  onReady: () => void,
): Promise<void> {
  log.setBindings({ process: role.kind });
  // The job queue does not wait for its own last queries, so no one hears when they fail.
  process.on('unhandledRejection', (err) => {
    if (!isOutOfReach(err)) throw err;
    log.warn({ err }, 'a query was lost with its connection');
  });
  const ready = (): void => {
    log.info('ready');
    onReady();
  };
  if (role.kind === 'web') {
    await (await import('./web')).runWeb(role.address, databaseUrl, ready);
  } else if (role.kind === 'worker') {
    await runService((await import('./compile')).startWorker, databaseUrl, ready);
  } else {
    await runService((await import('./deployer')).startDeployer, databaseUrl, ready);
  }
  log.info('stopped');
}
