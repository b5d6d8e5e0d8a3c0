import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { io, type ManagerOptions, type SocketOptions } from 'socket.io-client';
import { AGENT_PATH, PROTOCOL_VERSION } from '@/lib/agent/protocol';
import { type Limit, line, type Refusal, times } from './limit';
import type { Product } from './product';
import type { CappedServer } from './server';

/** WebSocket's own word for "message too big". The server has no other way to say it. */
const TOO_BIG = 'closed with 1009';

/** Sends one message, and waits until it is acknowledged or the connection ends. */
async function send(
  { url, deadline }: CappedServer,
  options: Partial<ManagerOptions & SocketOptions>,
  event: string,
  message: string | Uint8Array,
): Promise<Refusal> {
  const socket = io(url, { transports: ['websocket'], reconnection: false, ...options });
  return new Promise<Refusal>((resolve, reject) => {
    deadline.addEventListener('abort', () => reject(deadline.reason));
    socket.on('connect_error', reject).on('refused', resolve);
    socket.on('disconnect', (reason, details) => {
      const code = (details as { context?: { code?: number } })?.context?.code;
      resolve(code ? `closed with ${code}` : reason);
    });
    socket.emit(event, message, () => resolve(undefined));
  }).finally(() => socket.close());
}

/** As an agent of this many switches, reports that it can read none of them. */
async function report(
  server: CappedServer,
  count: number,
  seal: (json: string) => string | Buffer,
) {
  const network = await server.createNetwork(line(count));
  const nodes = times(count, (at) => `s${at + 1}`);
  const { token } = await server.call<{ token: string }>('POST', `${network}/agents`, { nodes });
  const auth = { version: PROTOCOL_VERSION, credential: randomUUID(), token, nodes };
  const reports = nodes.map((node) => ({
    node,
    place: { bridge: node },
    error: 'there is no such bridge',
    replacesForeignQdisc: false,
    portEvents: 0,
  }));
  return send(server, { path: AGENT_PATH, auth }, 'report', seal(JSON.stringify(reports)));
}

export const SOCKET_LIMITS: Limit[] = [
  {
    what: 'Bytes in a message from a browser',
    most: 10_000,
    attempt: async (size: number, product: Product): Promise<Refusal> => {
      const server = await product.server();
      const extraHeaders = { cookie: server.administrator.cookie };
      return send(server, { extraHeaders }, 'watch', 'x'.repeat(size - 20));
    },
    says: TOO_BIG,
  },
  {
    what: 'Bytes in a message from an agent',
    most: 4_000_000,
    attempt: async (size, product) =>
      report(await product.server(), 1, (json) => json.padEnd(size - 100)),
    says: TOO_BIG,
  },
  {
    what: 'Bytes in that message once it is unpacked',
    most: 64_000_000,
    attempt: async (size, product) =>
      report(await product.server(), 19_998, (json) => gzipSync(json.padEnd(size))),
    far: 400_000_000,
    says: '64000000',
  },
];
