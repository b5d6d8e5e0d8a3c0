import { createServer, type Server as HttpServer } from 'node:http';
import { createAdapter } from '@socket.io/postgres-adapter';
import type pg from 'pg';
import { Server, type ServerOptions } from 'socket.io';
import { log } from '@/lib/api/log';
import type { ClientEvents, ServerEvents } from '@/lib/api/types';
import { createPool } from '@/lib/store/connection';

/** One listens, and the rest send. */
const CONNECTIONS = 4;

/** A piece of work that has ended, for the metrics. */
export interface Measured {
  work: 'compilation' | 'deployment';
  outcome: string;
  seconds: number;
}

/** Each network has a room, named by its id. */
export type Events = Server<ClientEvents, ServerEvents, { measured: (work: Measured) => void }>;

/** The adapter never hands back a connection that broke as it listened, and the pool would run dry. */
function releaseBroken(pool: pg.Pool): void {
  const lent = new WeakSet<pg.PoolClient>();
  pool.on('acquire', (client) => lent.add(client));
  pool.on('release', (_, client) => lent.delete(client));
  pool.on('connect', (client) =>
    // A query that failed with it hands it back first.
    client.once('end', () => setImmediate(() => lent.has(client) && client.release(true))),
  );
}

/**
 * What any process emits reaches the browsers on every web process. The worker and the deployer
 * use a server with no port, because @socket.io/postgres-emitter does not speak to this adapter.
 */
export function openEvents(
  databaseUrl: string,
  server: HttpServer = createServer(),
  options?: Partial<ServerOptions>,
): { events: Events; close(): Promise<void> } {
  const pool = createPool(databaseUrl, { max: CONNECTIONS });
  releaseBroken(pool);
  const adapter = createAdapter(pool, {
    // Events go on coming while this process stops.
    errorHandler: (err) => log[pool.ending ? 'debug' : 'warn']({ err }, 'an event was lost'),
  });
  const events: Events = new Server(server, { ...options, adapter, serveClient: false });
  async function close(): Promise<void> {
    await events.close();
    // A database that has vanished would keep this waiting.
    void pool.end();
  }
  return { events, close };
}
