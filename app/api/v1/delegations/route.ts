import { allow, resource } from '@/lib/api/resource';
import { isSignedIn } from '@/lib/auth/permissions';
import { listOwnDelegations } from '@/lib/store/delegation-views';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(isSignedIn, async ({ caller }) => ({
    delegations: await listOwnDelegations(caller.id),
  })),
});
