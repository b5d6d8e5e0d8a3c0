import { type Account, becomeAdministrator } from './accounts';
import { type Command, eventually, merlin } from './processes';
import { copyCluster } from './template';

export interface Served extends Command {
  url: string;
  administrator: Account;
}

/** A real `merlin serve` on a free port, with its administrator signed in. */
export async function serve(dataDir: string, env = {}): Promise<Served> {
  if (!('DATABASE_URL' in env)) await copyCluster(dataDir);
  const command = merlin(['serve', '--port', '0', '--data-dir', dataDir], env);
  const url = await eventually(() => {
    const url = /ready at (\S+)/.exec(command.output.stdout)?.[1];
    if (!url) throw new Error(`The server is not ready:\n${command.output.stderr}`);
    return url;
  }, 60_000).catch(async (error) => {
    await command.stop();
    throw error;
  });
  return { ...command, url, administrator: await becomeAdministrator(url, command.output.stdout) };
}
