import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { dataDirOption, defaultDataDir, nonEmpty } from '../support/data-dir';
import { printText } from '../support/output';
import * as support from './support';

/** Undefined when the data folder's Postgres has to be started. */
async function runningDatabase(dataDir: string): Promise<string | undefined> {
  if (process.env.DATABASE_URL) return process.env.DATABASE_URL;
  if (!existsSync(join(dataDir, 'postgres'))) {
    throw new Error(
      `there is no database in ${resolve(dataDir)}\n` +
        'run this as the user of the server, with its --data-dir or DATABASE_URL',
    );
  }
  const { findEmbeddedPostgres } = await import('@/lib/store/embedded/server');
  return findEmbeddedPostgres(dataDir).catch(() => undefined);
}

async function backup(file: string, dataDir: string): Promise<void> {
  const signal = support.interruption();
  const { takeBackup } = await import('@/lib/store/backup/take');
  const take = (url: string) =>
    takeBackup(url, file, signal).catch(support.blameFile('write', file));
  const url = await runningDatabase(dataDir);
  const counts = await (url ? take(url) : support.withDatabase(dataDir, take));
  printText(`Backed up to ${file}: ${support.describeCounts(counts)}.`);
}

export function register(program: Command): void {
  program
    .command('backup')
    .description('write the whole database to a file, whether or not the server is running')
    .argument('<file>', 'a new file, or an earlier backup to replace', nonEmpty)
    .addOption(dataDirOption())
    .action((file: string, { dataDir }: { dataDir?: string }) => {
      support.requireOneDatabase(dataDir);
      return backup(file, dataDir ?? defaultDataDir());
    });
}
