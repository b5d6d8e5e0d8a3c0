import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';

export interface Address {
  host: string;
  port: number;
}

/** Resolves with the port that was taken, which is the way to learn it when asking for port 0. */
export async function listen(server: Server, { host, port }: Address): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    const notOurs = `${host} is not an address of this machine\nchoose another with --host`;
    const explanations: Record<string, string> = {
      EADDRINUSE: `port ${port} is in use on ${host}\nstop what uses it, or choose another with --port`,
      EACCES: `this user may not listen on port ${port}\nchoose one above 1023 with --port`,
      EADDRNOTAVAIL: notOurs,
      ENOTFOUND: notOurs,
    };
    throw new Error(explanations[code] ?? message, { cause });
  }
}
