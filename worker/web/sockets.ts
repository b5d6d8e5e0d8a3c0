import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { ApiFailure } from '@/lib/api/failure';
import { type Events, openEvents } from '../events';
import type { ServiceContext } from '../service';
import { startAgentGateway } from './agent-gateway';
import { announceDelegations } from './delegation-news';
import { acceptWatchers } from './watchers';

export const SOCKETS_PATH = '/socket.io/';
const MAX_MESSAGE_BYTES = 10_000;

interface Sockets {
  /** It never listens: the web process hands it requests and upgrades. */
  server: Server;
  events: Events;
  stop(): Promise<void>;
}

/** Browsers and agents. They last only as long as the session, since news is missed without it. */
export async function startSockets(
  { databaseUrl, session }: ServiceContext,
  refusalOf: (request: IncomingMessage) => ApiFailure | undefined,
): Promise<Sockets> {
  const server = createServer();
  const { events, close } = openEvents(databaseUrl, server, {
    destroyUpgrade: false,
    maxHttpBufferSize: MAX_MESSAGE_BYTES,
    allowRequest(request, answer) {
      const refusal = refusalOf(request);
      answer(refusal?.message, !refusal);
    },
  });
  const stopWatchers = await acceptWatchers(events, session);
  await session.onNetworkChange((networkId) => {
    events.local.to(networkId).emit('changed', { networkId });
  });
  const stopNews = await announceDelegations(events, session);
  const stopGateway = await startAgentGateway(server, events, session);
  return {
    server,
    events,
    async stop() {
      stopWatchers();
      // A database that is gone may never answer their last queries.
      await Promise.race([Promise.all([stopGateway(), stopNews()]), session.lost]);
      await close();
    },
  };
}
