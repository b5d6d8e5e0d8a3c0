import { addAccount } from './accounts';
import { clientOf } from './client';
import { childrenOf } from './processes';
import { serve } from './serve';

/** A real `merlin serve` on a free port, and a client for it that acts as its administrator. */
export async function startServer(dataDir: string, env = {}) {
  const served = await serve(dataDir, env);
  const { url, administrator } = served;
  return {
    ...served,
    ...clientOf(url, { cookie: administrator.cookie }),
    /** Makes an account, and gives its id, name, email and cookie with a client that acts as it. */
    async addUser(role, name?) {
      const account = await addAccount(url, administrator, role, name);
      return { ...account, ...clientOf(url, { cookie: account.cookie }) };
    },
    pidOf: (kind) =>
      childrenOf(served.pid).find((child) => child.command.includes(`process.js ${kind}`))?.pid,
  };
}
