import { homedir } from 'node:os';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Give a number from 1 to 65535, or 0 for any free port.');
}

/** An empty host would mean every address, and an empty folder the current one. */
function nonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It cannot be empty.');
  return text;
}

function defaultDataDir(): string {
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  if (XDG_DATA_HOME) return join(XDG_DATA_HOME, 'merlin');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'merlin');
  const inHome = process.platform === 'darwin' ? 'Library/Application Support' : '.local/share';
  return join(homedir(), inHome, 'merlin');
}

export function register(program: Command): void {
  program
    .command('serve')
    .description('run the dashboard, with a compile worker and a deployer')
    .option('--port <n>', 'the port to listen on', parsePort, 3000)
    .option('--host <h>', 'the address to listen on', nonEmpty, '127.0.0.1')
    .option('--data-dir <dir>', 'for the database, unless DATABASE_URL is set', nonEmpty)
    .action(async (flags: { port: number; host: string; dataDir?: string }) => {
      const { serve } = await import('@/worker/serve');
      await serve({ host: flags.host, port: flags.port }, flags.dataDir ?? defaultDataDir());
    });
}
