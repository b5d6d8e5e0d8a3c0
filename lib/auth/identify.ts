import type { IncomingHttpHeaders } from 'node:http';
import type { Caller } from '@/lib/api/accounts';
import { ownerOfKey } from '@/lib/store/api-keys';
import { authApi } from './better-auth';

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
  const session = await (await authApi()).getSession({ headers });
  if (!session) return undefined;
  const { id, name, email, role } = session.user;
  return { id, name, email, role };
}
