import type { Command } from 'commander';
import type { Address } from '@/worker/web/listen';
import { dataDirOption, defaultDataDir } from '../support/data-dir';
import { requireSettings, withAddress } from './options';

export function register(program: Command): void {
  withAddress(program.command('serve'))
    .description('run the dashboard, with a compile worker and a deployer')
    .addOption(dataDirOption())
    .action(async ({ dataDir = defaultDataDir(), ...address }: Address & { dataDir?: string }) => {
      await requireSettings();
      await (await import('@/worker/serve')).serve(address, dataDir);
    });
}
