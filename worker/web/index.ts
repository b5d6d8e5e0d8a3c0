import { createServer } from 'node:http';
import next from 'next';
import { AGENT_PATH } from '@/lib/agent/protocol';
import { log } from '@/lib/api/log';
import { PATH_HEADER } from '@/lib/auth/return-path';
import { createEvents } from '../events';
import { ROOT } from '../paths';
import type { ServiceContext } from '../service';
import { startAgentGateway } from './agent-gateway';
import { announceDelegations } from './delegation-news';
import { refuseForeign } from './guard';
import { type Address, listen } from './listen';
import { startTracer } from './tracer';
import { acceptWatchers } from './watchers';

const MAX_SOCKET_MESSAGE_BYTES = 10_000;
const DRAIN_MS = 2000;

export async function startWeb(
  { databaseUrl, session }: ServiceContext,
  address: Address,
): Promise<() => Promise<void>> {
  const dev = process.env.NODE_ENV === 'development';
  // Next.js takes every upgrade of the server that it is given, so it gets one that never listens.
  const hotReload = createServer();
  const app = next({
    dev,
    webpack: true,
    dir: ROOT,
    hostname: address.host,
    port: address.port,
    httpServer: hotReload,
  });
  await app.prepare();
  const handle = app.getRequestHandler();

  const server = createServer((request, response) => {
    response.setHeader('x-frame-options', 'DENY').setHeader('x-content-type-options', 'nosniff');
    const refusal = refuseForeign(request.headers, address.host);
    if (refusal) {
      response.writeHead(refusal.status, { 'content-type': 'application/json' });
      response.end(JSON.stringify(refusal.body));
      return;
    }
    request.headers[PATH_HEADER] = request.url;
    handle(request, response).catch((err) => {
      log.error({ err }, 'a request failed');
      response.destroy();
    });
  });
  server.on('upgrade', (request, socket, head) => {
    if (['/socket.io/', AGENT_PATH].some((path) => request.url?.startsWith(path))) return;
    const wanted = dev && !refuseForeign(request.headers, address.host);
    if (!wanted || !hotReload.emit('upgrade', request, socket, head)) socket.destroy();
  });

  const events = createEvents(databaseUrl, {
    destroyUpgrade: false,
    maxHttpBufferSize: MAX_SOCKET_MESSAGE_BYTES,
    allowRequest(request, answer) {
      const refusal = refuseForeign(request.headers, address.host);
      answer(refusal?.message, !refusal);
    },
  }).attach(server);
  await acceptWatchers(events, session);
  await session.onNetworkChange((networkId) => {
    events.local.to(networkId).emit('changed', { networkId });
  });
  const stopNews = await announceDelegations(events, session);
  const stopGateway = await startAgentGateway(server, events, session);
  const stopTracer = startTracer();
  await listen(server, address);

  return async () => {
    setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    await Promise.all([stopGateway(), stopNews(), stopTracer()]);
    await events.close();
    if (dev) await app.close();
  };
}
