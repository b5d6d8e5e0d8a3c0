import { allow, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { revokeKey } from '@/lib/store/api-keys';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(
    isSignedIn,
    {
      id: 'revokeKey',
      summary: "Revoke one of the caller's keys",
      answers: { 204: null },
    },
    ({ caller, ids }) => revokeKey(caller.id, ids.keyId),
  ),
});
