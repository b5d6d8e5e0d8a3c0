import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { AGENT_PATH } from '@/lib/agent/protocol';
import { notFound } from '@/lib/api/failure';
import { DatabaseLost } from '@/lib/api/unexpected';
import { runService, type StartService } from '../service';
import { setting } from '../settings';
import { refuse, refuseForOutage, refuseUpgrade } from './answers';
import { refuseForeign } from './guard';
import { type Address, listen } from './listen';
import { Metrics } from './metrics';
import { preparePages, restrictBrowser } from './pages';
import { answerProbe } from './probes';
import { SOCKETS_PATH, startSockets } from './sockets';
import { startThreads } from './threads';

/** How long the requests in hand may take to end, at a shutdown. */
const DRAIN_MS = 10_000;
const IDLE_SWEEP_MS = 100;
/** Longer than a proxy keeps an idle connection, so that it never sends on one that is closing. */
const KEEP_ALIVE_MS = 65_000;

const isForSockets = ({ url = '' }: IncomingMessage): boolean =>
  url.startsWith(SOCKETS_PATH) || url.startsWith(AGENT_PATH);

/** The port stays open while the database is away, to say so. */
export async function runWeb(
  address: Address,
  databaseUrl: string,
  onReady: () => void,
): Promise<void> {
  const pages = await preparePages(address);
  const metrics = new Metrics();
  const publicNames = setting('MERLIN_PUBLIC_HOSTS');
  const refusalOf = ({ headers }: IncomingMessage) =>
    refuseForeign(headers, address.host, publicNames);
  /** Takes the sockets' requests, for as long as there is a database. */
  let sockets: Server | undefined;

  function answer(request: IncomingMessage, response: ServerResponse): void {
    restrictBrowser(request, response);
    const refusal = refusalOf(request);
    if (sockets && !refusal && request.url!.startsWith(SOCKETS_PATH)) {
      return void sockets.emit('request', request, response);
    }
    metrics.measure(request, response);
    if (refusal) return refuse(response, refusal);
    if (answerProbe(request, response, { metrics, hasDatabase: sockets !== undefined })) return;
    if (sockets) pages.handle(request, response);
    else refuseForOutage(request, response);
  }

  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, answer);
  server.on('upgrade', (request, socket, head) => {
    const taker = isForSockets(request) ? sockets : !refusalOf(request) && pages.hotReload;
    if (taker && taker.emit('upgrade', request, socket, head)) return;
    refuseUpgrade(socket, sockets ? notFound('socket') : new DatabaseLost());
  });

  const start: StartService = async (context) => {
    const started = await startSockets(context, refusalOf);
    metrics.follow(started.events);
    sockets = started.server;
    return async () => {
      sockets = undefined;
      if (context.session.isLost) return started.stop();
      await Promise.all([drain(server), started.stop()]);
    };
  };

  const stopThreads = startThreads();
  await runService(start, databaseUrl, () => listen(server, address).then(onReady));
  await Promise.all([stopThreads(), pages.close()]);
}

/** Takes no more connections, and lets the requests in hand end. */
async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
  await once(server.close(), 'close', { signal: AbortSignal.timeout(DRAIN_MS) }).catch(() =>
    server.closeAllConnections(),
  );
  clearInterval(sweep);
}
