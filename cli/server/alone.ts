// The commands that run one process each, on a database that they share.
import type { Command } from 'commander';
import type { Address } from '@/worker/web/listen';
import { UsageError } from '../support/exit';
import { requireSettings, withAddress } from './options';

async function sharedDatabase(): Promise<string> {
  await requireSettings();
  const url = process.env.DATABASE_URL;
  if (!url) throw new UsageError('set DATABASE_URL to the database that the processes share');
  return url;
}

export function register(program: Command): void {
  withAddress(program.command('web'))
    .description('run one web process on the database at DATABASE_URL')
    .action(async (address: Address) => {
      const url = await sharedDatabase();
      await (await import('@/worker/standalone')).runWebAlone(address, url);
    });
  for (const [kind, name] of [
    ['worker', 'compile worker'],
    ['deployer', 'deployer'],
  ] as const) {
    program
      .command(kind)
      .description(`run one ${name} on the database at DATABASE_URL`)
      .action(async () => {
        const url = await sharedDatabase();
        await (await import('@/worker/standalone')).runAlone(kind, url);
      });
  }
}
