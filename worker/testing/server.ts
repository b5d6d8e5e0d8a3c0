import { expect } from 'vitest';
import { addAccount, becomeAdministrator } from './accounts';
import { clientOf } from './client';
import { childrenOf, eventually, merlin } from './processes';

/** A real `merlin serve` on a free port, and a client for it that acts as its administrator. */
export async function startServer(dataDir: string, env = {}) {
  const command = merlin(['serve', '--port', '0', '--data-dir', dataDir], env);
  const url = await eventually(() => {
    expect(command.output.stdout, command.output.stderr).toContain('ready at');
    return /http:\S+/.exec(command.output.stdout)[0];
  }, 60_000).catch(async (error) => {
    await command.stop();
    throw error;
  });

  const administrator = await becomeAdministrator(url, command.output.stdout);

  return {
    ...command,
    url,
    administrator,
    ...clientOf(url, { cookie: administrator.cookie }),
    /** Makes an account, and gives its id, name, email and cookie with a client that acts as it. */
    async addUser(role, name?) {
      const account = await addAccount(url, administrator, role, name);
      return { ...account, ...clientOf(url, { cookie: account.cookie }) };
    },
    pidOf: (kind) =>
      childrenOf(command.pid).find((child) => child.command.includes(`process.js ${kind}`))?.pid,
  };
}
