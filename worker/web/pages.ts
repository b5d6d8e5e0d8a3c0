import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { format, stripVTControlCharacters } from 'node:util';
import next from 'next';
import { log, withoutSecrets } from '@/lib/api/log';
import { contentPolicy, NONCE_HEADER } from '@/lib/auth/content-policy';
import { PATH_HEADER } from '@/lib/auth/return-path';
import { ROOT } from '../paths';
import type { Address } from './listen';

const dev = process.env.NODE_ENV === 'development';

/** Next.js: the pages and the API's routes. */
export interface Pages {
  handle(request: IncomingMessage, response: ServerResponse): void;
  /** Takes the upgrades of `npm run dev`. */
  hotReload: Server | undefined;
  close(): Promise<void>;
}

export function restrictBrowser(request: IncomingMessage, response: ServerResponse): void {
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

/** Next.js prints a page's faults as plain text, and errors with all their fields. */
function logConsole(...values: unknown[]): void {
  const err = values.find((value) => value instanceof Error);
  const text = format(...values.filter((value) => value !== err));
  log.warn({ err }, withoutSecrets(stripVTControlCharacters(text)));
}

export async function preparePages({ host, port }: Address): Promise<Pages> {
  if (!dev) console.error = console.warn = logConsole;
  // Next.js takes every upgrade of the server that it is given, so it gets one that never listens.
  const httpServer = createServer();
  const app = next({ dev, webpack: true, dir: ROOT, hostname: host, port, httpServer });
  await app.prepare();
  const handler = app.getRequestHandler();
  return {
    handle(request, response) {
      request.headers[PATH_HEADER] = request.url;
      handler(request, response).catch((err) => {
        log.error({ err }, 'a request failed');
        response.destroy();
      });
    },
    hotReload: dev ? httpServer : undefined,
    close: async () => (dev ? app.close() : undefined),
  };
}
