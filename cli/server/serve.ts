import { type Command, InvalidArgumentError } from 'commander';
import { dataDirOption, defaultDataDir, nonEmpty } from '../support/data-dir';

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Give a number from 1 to 65535, or 0 for any free port.');
}

export function register(program: Command): void {
  program
    .command('serve')
    .description('run the dashboard, with a compile worker and a deployer')
    .option('--port <n>', 'the port to listen on', parsePort, 3000)
    .option('--host <h>', 'the address to listen on', nonEmpty, '127.0.0.1')
    .addOption(dataDirOption())
    .action(async (flags: { port: number; host: string; dataDir?: string }) => {
      const { serve } = await import('@/worker/serve');
      await serve({ host: flags.host, port: flags.port }, flags.dataDir ?? defaultDataDir());
    });
}
