// What the web process answers by itself, without Next.js.
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { ApiFailure } from '@/lib/api/failure';
import { DatabaseLost } from '@/lib/api/unexpected';

const RELOAD_SECONDS = 3;

/** It can load nothing else, so it has its own copy of the dashboard's colours. */
const OUTAGE_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="refresh" content="${RELOAD_SECONDS}">
<link rel="icon" href="data:,">
<title>Waiting for the database · Merlin</title>
<style>
  :root { color-scheme: light dark; }
  body { margin: 0; min-height: 100dvh; display: grid; place-items: center; text-align: center;
    font: 14px/1.5 system-ui, sans-serif; background: light-dark(#f7f7f9, #101116); }
  main { max-width: 26rem; padding: 1.5rem; }
  h1 { margin: 0; font-size: 16px; font-weight: 600; color: light-dark(#1b1c24, #e8e9ef); }
  p { margin: 0.375rem 0 0; color: light-dark(#656877, #989bac); }
</style>
<main>
  <h1>Merlin cannot reach its database</h1>
  <p>Your own devices keep the rules that they have. This page comes back when the database does.</p>
</main>
`;

export function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  response.end(JSON.stringify(body));
}

export function refuse(response: ServerResponse, { status, headers, body }: ApiFailure): void {
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  sendJson(response, status, body);
}

/** A proxy would take a connection that just ends for a dead server, and stop sending to it. */
export function refuseUpgrade(socket: Duplex, { status, body }: ApiFailure): void {
  const text = JSON.stringify(body);
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'connection: close',
    'content-type: application/json',
    `content-length: ${Buffer.byteLength(text)}`,
  ];
  socket.on('error', () => {}).end(`${head.join('\r\n')}\r\n\r\n${text}`, () => socket.destroy());
}

export function refuseForOutage(request: IncomingMessage, response: ServerResponse): void {
  const failure = new DatabaseLost();
  const isPage = !request.url!.startsWith('/api/') && request.headers.accept?.includes('text/html');
  if (!isPage) return refuse(response, failure);
  const headers = { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' };
  response.writeHead(failure.status, { ...failure.headers, ...headers }).end(OUTAGE_PAGE);
}
