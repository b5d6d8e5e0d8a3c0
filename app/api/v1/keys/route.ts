import { newKey } from '@/lib/api/account-schemas';
import { allow, created, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { createKey, listKeys } from '@/lib/store/api-keys';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(isSignedIn, async ({ caller }) => ({ keys: await listKeys(caller.id) })),

  POST: allow(isSignedIn, async ({ caller, body }) =>
    created(await createKey(caller.id, (await body(newKey)).name)),
  ),
});
