import { io, type Socket } from 'socket.io-client';
import { AGENT_PATH, FINAL, type FromAgent, type Hello, type ToAgent } from '@/lib/agent/protocol';
import { log } from '@/lib/api/log';

export interface Server {
  url: URL;
  /** In PEM. Given, these are the only authorities that are trusted. */
  ca?: string;
  /** Allows plain HTTP to any address, and a certificate that cannot be verified. */
  insecure?: boolean;
}

export type AgentSocket = Socket<ToAgent, FromAgent>;

const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [250, 3000];
const CERTIFICATE_FAULT = /CERT|SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/;

/** socket.io says "websocket error", and keeps the cause two levels down. */
function causeOf(error: Error): NodeJS.ErrnoException {
  return (error as { description?: { error?: Error } }).description?.error ?? error;
}

/** Dials until it is closed. `refused` rejects when dialling again would not help. */
export function dial(
  { url, ca, insecure }: Server,
  hello: Hello,
): { socket: AgentSocket; refused: Promise<never>; close(): void } {
  const socket: AgentSocket = io(url.origin, {
    path: url.pathname.replace(/\/$/, '') + AGENT_PATH,
    transports: ['websocket'],
    auth: hello,
    ca,
    rejectUnauthorized: !insecure,
    forceNew: true,
    // socket.io's own retries stop when the server says goodbye, or fails to admit it.
    reconnection: false,
  });
  let [pauseMs, isClosed, hasConnected, lastReason] = [FIRST_RETRY_MS, false, false, ''];
  let timer: NodeJS.Timeout | undefined;

  function retry(reason: string): void {
    if (isClosed) return;
    if (reason !== lastReason) log.warn({ reason }, 'no connection to the server; dialling again');
    lastReason = reason;
    clearTimeout(timer);
    timer = setTimeout(() => socket.disconnect().connect(), pauseMs * (0.5 + Math.random() / 2));
    pauseMs = Math.min(2 * pauseMs, LONGEST_RETRY_MS);
  }

  function close(): void {
    isClosed = true;
    clearTimeout(timer);
    socket.disconnect();
  }

  const refused = new Promise<never>((_resolve, reject) => {
    const giveUp = (message: string): void => {
      close();
      reject(new Error(message));
    };
    socket.on('refused', (message) => giveUp(String(message)));
    socket.on('connect_error', (error: Error & { data?: unknown }) => {
      const { code = '', message } = causeOf(error);
      if (error.data === FINAL) return giveUp(message);
      // Later on, a certificate that has lapsed is mended on the server, with no visit to each agent.
      if (hasConnected || !CERTIFICATE_FAULT.test(code)) return retry(message || code);
      giveUp(
        `the certificate of ${url.host} cannot be verified: ${message}\nif a private authority signed it, give that authority's certificate with --ca`,
      );
    });
  });
  socket.on('connect', () => {
    [pauseMs, hasConnected, lastReason] = [FIRST_RETRY_MS, true, ''];
  });
  socket.on('disconnect', retry);
  return { socket, refused, close };
}
