import { isAPIError } from 'better-auth/api';
import { hashPassword } from 'better-auth/crypto';
import type { Caller } from '@/lib/api/accounts';
import { ApiFailure } from '@/lib/api/failure';
import { requireLink, spendLink } from '@/lib/store/account-links';
import { announceAccount } from '@/lib/store/accounts';
import { authApi } from './better-auth';
import { countSignIn, forgetGuesses, limitGuesses } from './rate-limits';

/** The cookies that better-auth set. Only the browser knows whether a proxy gives it TLS. */
function cookiesOf(answer: Headers, request: Headers): [string, string][] {
  const secure = request.get('origin')?.startsWith('https://') ? '; Secure' : '';
  return answer.getSetCookie().map((cookie) => ['set-cookie', cookie + secure]);
}

/** Puts our words to the refusals of better-auth that have these codes. */
function explain(failures: Record<string, ApiFailure>): (error: unknown) => never {
  return (error) => {
    throw (isAPIError(error) && failures[error.body?.code ?? '']) || error;
  };
}

interface Credentials {
  email: string;
  password: string;
}

export async function signIn(body: Credentials, headers: Headers): Promise<Response> {
  await countSignIn();
  return limitGuesses(body.email, () => openSession(body, headers));
}

async function openSession(body: Credentials, headers: Headers): Promise<Response> {
  const wrong = new ApiFailure('unauthenticated', 'The email or the password is wrong.');
  const answer = await (
    await authApi()
  )
    .signInEmail({ body, returnHeaders: true })
    .catch(explain({ INVALID_EMAIL_OR_PASSWORD: wrong }));
  const { id, name, email, role } = answer.response.user;
  const caller: Caller = { id, name, email, role };
  return Response.json(caller, { headers: cookiesOf(answer.headers, headers) });
}

export async function signOut(caller: Caller, headers: Headers): Promise<Response> {
  const answer = await (await authApi()).signOut({ headers, returnHeaders: true });
  await announceAccount(caller.id);
  return new Response(null, { status: 204, headers: cookiesOf(answer.headers, headers) });
}

/** Ends all the caller's sessions, and gives them a new one. */
export async function changePassword(
  caller: Caller,
  change: { currentPassword: string; newPassword: string },
  headers: Headers,
): Promise<Response> {
  const body = { ...change, revokeOtherSessions: true };
  const api = await authApi();
  const answer = await limitGuesses(caller.email, () =>
    api.changePassword({ body, headers, returnHeaders: true }),
  ).catch(
    explain({
      INVALID_PASSWORD: new ApiFailure('invalid', 'The current password is wrong.'),
      UNAUTHORIZED: new ApiFailure('forbidden', 'A key cannot change a password. Sign in first.'),
    }),
  );
  await announceAccount(caller.id);
  return new Response(null, { status: 204, headers: cookiesOf(answer.headers, headers) });
}

/** Does what a one-time link is for, and signs its user in. */
export async function join(
  use: { token: string; password: string; name?: string; email?: string },
  headers: Headers,
): Promise<Response> {
  const { token, password, ...person } = use;
  // A hash is slow on purpose, so it is not made for a bad link, nor while others wait on the lock.
  await requireLink(token);
  const email = await spendLink(token, { ...person, passwordHash: await hashPassword(password) });
  await forgetGuesses(email);
  return openSession({ email, password }, headers);
}
