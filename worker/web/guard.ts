import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { ApiFailure } from '@/lib/api/failure';

export function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

/**
 * A page from another site must not act with its visitor's cookie. Checking Origin stops it asking
 * directly; checking Host stops it pointing its own name here.
 */
export function refuseForeign(
  { host = '', origin }: IncomingHttpHeaders,
  boundHost: string,
  publicNames: string[],
): ApiFailure | undefined {
  if (!isOwnHost(host.toLowerCase(), boundHost.toLowerCase(), publicNames)) {
    const message =
      'This server does not answer to that name. Use the URL that it printed, or add the name to MERLIN_PUBLIC_HOSTS.';
    return new ApiFailure('forbidden', message);
  }
  if (origin !== undefined && origin.replace(/^https?:\/\//, '') !== host.toLowerCase()) {
    return new ApiFailure('forbidden', 'This server takes no requests from other sites.');
  }
  return undefined;
}

function isOwnHost(header: string, boundHost: string, publicNames: string[]): boolean {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header);
  if (!match) return false;
  const name = match[1] ?? match[2];
  if (isLoopback(name) || name === boundHost || publicNames.includes(name)) return true;
  return !isLoopback(boundHost) && (isIP(name) !== 0 || name === hostname().toLowerCase());
}
