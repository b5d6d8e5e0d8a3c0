import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import next from 'next';
import { AGENT_PATH } from '@/lib/agent/protocol';
import { log } from '@/lib/api/log';
import { contentPolicy, NONCE_HEADER } from '@/lib/auth/content-policy';
import { PATH_HEADER } from '@/lib/auth/return-path';
import { createEvents } from '../events';
import { ROOT } from '../paths';
import type { ServiceContext } from '../service';
import { startAgentGateway } from './agent-gateway';
import { announceDelegations } from './delegation-news';
import { publicHosts, refuseForeign } from './guard';
import { type Address, listen } from './listen';
import { startTracer } from './tracer';
import { acceptWatchers } from './watchers';

const MAX_SOCKET_MESSAGE_BYTES = 10_000;
const DRAIN_MS = 2000;

function restrictBrowser(request: IncomingMessage, response: ServerResponse, dev: boolean): void {
  const nonce = randomBytes(16).toString('base64');
  const policy = contentPolicy(nonce, dev);
  // Next.js takes the nonce for its own scripts from the request's policy.
  Object.assign(request.headers, { 'content-security-policy': policy, [NONCE_HEADER]: nonce });
  response
    .setHeader('content-security-policy', policy)
    .setHeader('x-frame-options', 'DENY')
    .setHeader('x-content-type-options', 'nosniff')
    // The path of an invitation is a secret.
    .setHeader('referrer-policy', 'same-origin');
}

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

  const publicNames = publicHosts();
  const refusalOf = ({ headers }: IncomingMessage) =>
    refuseForeign(headers, address.host, publicNames);

  const server = createServer((request, response) => {
    restrictBrowser(request, response, dev);
    const refusal = refusalOf(request);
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
    const wanted = dev && !refusalOf(request);
    if (!wanted || !hotReload.emit('upgrade', request, socket, head)) socket.destroy();
  });

  const events = createEvents(databaseUrl, {
    destroyUpgrade: false,
    maxHttpBufferSize: MAX_SOCKET_MESSAGE_BYTES,
    allowRequest(request, answer) {
      const refusal = refusalOf(request);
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
