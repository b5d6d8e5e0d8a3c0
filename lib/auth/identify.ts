import { createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { getSessionCookie } from 'better-auth/cookies';
import type { Caller } from '@/lib/api/accounts';
import { ownerOfKey } from '@/lib/store/api-keys';
import { ownerOfSession } from '@/lib/store/hashed-sessions';
import { authSecret, cookiePrefixOf } from './secret';

/** For what does not come through Next.js. */
export function identifyIncoming(headers: IncomingHttpHeaders): Promise<Caller | undefined> {
  const { cookie = '', authorization = '' } = headers;
  return identify(new Headers({ cookie, authorization }));
}

/** Who sent these headers, or undefined for a stranger. A wrong key is not saved by a cookie. */
export async function identify(headers: Headers): Promise<Caller | undefined> {
  // Any other scheme is for a proxy in front of us.
  const bearer = /^Bearer(?: +(.*))?$/i.exec(headers.get('authorization') ?? '');
  if (bearer) return ownerOfKey(bearer[1] ?? '');
  const token = tokenIn(headers, await authSecret());
  return token === undefined ? undefined : ownerOfSession(token);
}

/** better-auth's `getSession` does this too, but was the larger part of a small request's time. */
function tokenIn(headers: Headers, secret: string): string | undefined {
  const cookie = getSessionCookie(headers, { cookiePrefix: cookiePrefixOf(secret) }) ?? '';
  const [token, signature = ''] = cookie.split('.');
  const given = Buffer.from(signature, 'base64');
  const expected = createHmac('sha256', secret).update(token).digest();
  return given.length === expected.length && timingSafeEqual(given, expected) ? token : undefined;
}
