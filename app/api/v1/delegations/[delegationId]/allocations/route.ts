import { allow, resource } from '@/lib/api/resource';
import { allocationsQuery } from '@/lib/api/schemas';
import { mayReadDelegation } from '@/lib/auth/delegations';
import { listAllocations } from '@/lib/store/allocations';
import { networkOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadDelegation, async ({ ids: { delegationId }, query }) =>
    listAllocations(await networkOf(delegationId), delegationId, query(allocationsQuery)),
  ),
});
