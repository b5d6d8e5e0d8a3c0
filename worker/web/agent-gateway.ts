import { randomUUID } from 'node:crypto';
import type { Server as HttpServer } from 'node:http';
import { type DefaultEventsMap, Server, type Socket } from 'socket.io';
import * as protocol from '@/lib/agent/protocol';
import { agentReport } from '@/lib/agent/report';
import { seal, type Sealed, unseal, validate } from '@/lib/agent/wire';
import { log } from '@/lib/api/log';
import * as store from '@/lib/store/agent-connections';
import { namesOf } from '@/lib/store/agents';
import type { Session } from '@/lib/store/session';
import { CONNECTION_LOST, openRelay } from '../agent-relay';
import type { Events } from '../events';

/** An agent that has fallen silent is offline after the sum of these. */
const [PING_INTERVAL_MS, PING_TIMEOUT_MS] = [5000, 15_000];
const HELLO_TIMEOUT_MS = 15_000;
const SEEN_PERIOD_MS = 15_000;

type Peer = store.Connection & { hasReported: boolean; awaited: Set<string> };
type AgentSocket = Socket<protocol.FromAgent, protocol.ToAgent, DefaultEventsMap, Peer>;

const LOST = seal({ type: 'failed', message: CONNECTION_LOST });

const isSealed = (value: unknown): value is Sealed =>
  typeof value === 'string' || value instanceof Uint8Array;

async function admit(socket: AgentSocket): Promise<void> {
  const { auth } = socket.handshake;
  if (auth.version !== protocol.PROTOCOL_VERSION) {
    throw new store.AgentRefusal("This agent's version does not match the server's. Upgrade it.");
  }
  const hello = protocol.hello.safeParse(auth);
  if (!hello.success) throw new store.AgentRefusal('The token or a node name is malformed.');
  const admission = await store.admitAgent(hello.data);
  socket.data = {
    ...admission,
    connectionId: randomUUID(),
    hasReported: false,
    awaited: new Set(),
  };
}

function readReport(sealed: Sealed, nodes: string[]) {
  const report = validate(agentReport, unseal(sealed, protocol.MAX_AGENT_JSON_BYTES), 'report');
  const own = new Set(nodes);
  const foreign = report.map(({ node }) => node).filter((node) => !own.delete(node));
  if (foreign.length > 0) throw new Error(`This agent may not report for ${namesOf(foreign)}.`);
  return report;
}

function dismiss(socket: AgentSocket, message: string): void {
  log.warn({ agentId: socket.data.agentId, reason: message }, 'an agent was cut off');
  socket.emit('refused', message);
  socket.disconnect(true);
}

/** Admits agents, stores their reports, and carries the deployers' requests to them unread. */
export async function startAgentGateway(
  server: HttpServer,
  events: Events,
  session: Session,
): Promise<() => Promise<void>> {
  const gatewayId = randomUUID();
  await session.tryLock(gatewayId);
  const relay = openRelay(events);
  const sockets = new Map<string, AgentSocket>();
  const agents = new Server<protocol.FromAgent, protocol.ToAgent, DefaultEventsMap, Peer>(server, {
    path: protocol.AGENT_PATH,
    transports: ['websocket'],
    serveClient: false,
    destroyUpgrade: false,
    maxHttpBufferSize: protocol.MAX_AGENT_MESSAGE_BYTES,
    pingInterval: PING_INTERVAL_MS,
    pingTimeout: PING_TIMEOUT_MS,
    connectTimeout: HELLO_TIMEOUT_MS,
    // An agent proves itself by a secret, so a proxy may give any Host. Every browser sends Origin.
    allowRequest: ({ headers }, answer) => answer(undefined, headers.origin === undefined),
  });
  const warn = (err: unknown) => log.warn({ err }, "could not keep an agent's record");

  async function dismissStale(networkId?: string): Promise<void> {
    const found = [...sockets.values()].filter(
      ({ data }) => networkId === undefined || data.networkId === networkId,
    );
    if (found.length === 0) return;
    const reasons = await store.findDismissals(found.map(({ data }) => ({ ...data })));
    found.forEach((socket, index) => {
      if (reasons[index] && socket.connected) dismiss(socket, reasons[index]);
    });
  }

  agents.use((socket, next) => {
    admit(socket).then(
      () => next(),
      (err) => {
        if (!(err instanceof store.AgentRefusal)) {
          log.error({ err }, 'could not admit an agent');
          return next(new Error('the server failed, and its log has the cause'));
        }
        log.warn({ from: socket.handshake.address, reason: err.message }, 'an agent was refused');
        next(Object.assign(new Error(err.message), { data: protocol.FINAL }));
      },
    );
  });

  agents.on('connection', (socket) => {
    const peer = socket.data;
    sockets.set(peer.connectionId, socket);
    let recorded = Promise.resolve();
    const record = (write: () => Promise<void>): void => {
      recorded = recorded
        .then(write)
        .then(() => void relay.serverSideEmit('news', peer.networkId))
        .catch((err) => {
          warn(err);
          // It dials again, and reports again.
          socket.disconnect(true);
        });
    };
    socket.on('report', (sealed, stored) =>
      record(async () => {
        if (!socket.connected) return;
        let report;
        try {
          report = readReport(sealed, peer.nodes);
        } catch (error) {
          return dismiss(socket, (error as Error).message);
        }
        if (!(await store.saveReport(peer, report, { gatewayId, isFirst: !peer.hasReported }))) {
          return dismissStale(peer.networkId);
        }
        peer.hasReported = true;
        if (typeof stored === 'function') stored();
      }),
    );
    socket.on('disconnect', () => {
      sockets.delete(peer.connectionId);
      for (const id of peer.awaited) relay.serverSideEmit('reply', id, LOST);
      record(() => store.markOffline(peer));
    });
  });

  relay.on('request', (id, connectionId, request) => {
    const socket = sockets.get(connectionId);
    socket?.data.awaited.add(id);
    socket?.emit('request', request, (reply) => {
      socket.data.awaited.delete(id);
      relay.serverSideEmit('reply', id, isSealed(reply) ? reply : 'null');
    });
  });

  await session.onNetworkChange((networkId) => void dismissStale(networkId).catch(warn));
  const beat = setInterval(() => {
    if (sockets.size > 0) Promise.all([store.markSeen(gatewayId), dismissStale()]).catch(warn);
  }, SEEN_PERIOD_MS);

  return async () => {
    clearInterval(beat);
    agents.engine.close();
    await store.markSeen(gatewayId).catch(warn);
  };
}
