import { allow, noContent, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { revokeKey } from '@/lib/store/api-keys';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(isSignedIn, async ({ caller, ids }) => {
    await revokeKey(caller.id, ids.keyId);
    return noContent();
  }),
});
