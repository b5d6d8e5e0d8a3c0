import type { Command } from 'commander';
import { UsageError } from '../support/exit';

export function register(program: Command): void {
  program
    .command('deployer')
    .description('run one deployer on the database at DATABASE_URL')
    .action(async () => {
      const url = process.env.DATABASE_URL;
      if (!url) throw new UsageError('set DATABASE_URL to the database that `merlin serve` uses');
      const { runStandalone } = await import('@/worker/standalone');
      const { startDeployer } = await import('@/worker/deployer');
      await runStandalone(startDeployer, url);
    });
}
