import { credentials } from '@/lib/api/account-schemas';
import { allow, allowStrangers, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { signIn, signOut } from '@/lib/auth/sessions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(isSignedIn, ({ caller }) => caller),
  POST: allowStrangers(async ({ body, headers }) => signIn(await body(credentials), headers)),
  DELETE: allow(isSignedIn, ({ caller, headers }) => signOut(caller, headers)),
});
