import type { Command } from 'commander';
import { listOf } from '@/lib/common/words';
import { MIGRATIONS_DIR as migrationsDir } from '@/worker/paths';
import { dataDirOption, defaultDataDir, nonEmpty } from '../support/data-dir';
import { printText } from '../support/output';
import * as support from './support';

async function restore(file: string, dataDir: string, replace?: boolean): Promise<void> {
  const signal = support.interruption();
  const { knownMigrations } = await import('@/lib/store/migrate');
  const { checkBackup } = await import('@/lib/store/backup/read-file');
  const { restoreBackup } = await import('@/lib/store/backup/restore');
  const backup = await checkBackup(file, await knownMigrations(migrationsDir), signal).catch(
    support.blameFile('read', file),
  );
  const { migrated, foreign, onDevices } = await support.withDatabase(dataDir, (url) =>
    restoreBackup(url, backup, { migrationsDir, replace, signal }),
  );
  const lines = [
    `Restored the backup of ${backup.createdAt}: ${support.describeCounts(backup.counts)}.`,
    migrated.length > 0 && `Brought it up to date with ${listOf(migrated)}.`,
    foreign.length > 0 && `Left out tables that are not Merlin's: ${listOf(foreign, 20)}.`,
    'Everyone must sign in again. Passwords, API keys and agents are as they were at that time.',
    onDevices.length > 0 &&
      `Once the server starts, it sets the live devices of ${listOf(onDevices, 20)} to what ran at that time.`,
  ];
  printText(lines.filter(Boolean).join('\n'));
}

export function register(program: Command): void {
  program
    .command('restore')
    .description('fill a database from a backup, while no server is using it')
    .argument('<file>', 'as merlin backup wrote it', nonEmpty)
    .option('--replace', 'delete the networks and accounts that the database has')
    .addOption(dataDirOption())
    .action((file: string, { dataDir, replace }: { dataDir?: string; replace?: boolean }) => {
      support.requireOneDatabase(dataDir);
      return restore(file, dataDir ?? defaultDataDir(), replace);
    });
}
