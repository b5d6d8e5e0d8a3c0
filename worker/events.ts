import { createAdapter } from '@socket.io/postgres-adapter';
import { Server, type ServerOptions } from 'socket.io';
import { log } from '@/lib/api/log';
import type { ClientEvents, ServerEvents } from '@/lib/api/types';
import { createPool } from '@/lib/store/connection';

/** Each network has a room, named by its id. */
export type Events = Server<ClientEvents, ServerEvents>;

/**
 * What any process emits reaches the browsers on every web process. The worker and the deployer
 * use a server with no port, because @socket.io/postgres-emitter does not speak to this adapter.
 */
export function createEvents(databaseUrl: string, options?: Partial<ServerOptions>): Events {
  const adapter = createAdapter(createPool(databaseUrl), {
    errorHandler: (err) => log.warn({ err }, 'an event was lost'),
  });
  return new Server({ ...options, adapter, serveClient: false });
}
