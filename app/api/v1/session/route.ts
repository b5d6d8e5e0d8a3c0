import { credentials } from '@/lib/api/account-schemas';
import { identity } from '@/lib/api/answers/accounts';
import { allow, allowStrangers, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { signIn, signOut } from '@/lib/auth/sessions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    isSignedIn,
    {
      id: 'getCaller',
      summary: 'Tell who is calling',
      answers: { 200: identity },
    },
    ({ caller }) => caller,
  ),
  POST: allowStrangers(
    {
      id: 'signIn',
      summary: 'Sign in, and get a cookie',
      body: credentials,
      answers: { 200: identity },
    },
    ({ body, headers }) => signIn(body, headers),
  ),
  DELETE: allow(
    isSignedIn,
    {
      id: 'signOut',
      summary: 'Sign out',
      answers: { 204: null },
    },
    ({ caller, headers }) => signOut(caller, headers),
  ),
});
