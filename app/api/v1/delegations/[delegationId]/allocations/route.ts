import { allocationHistory } from '@/lib/api/answers/telemetry';
import { allow, resource } from '@/lib/api/resource';
import { allocationsQuery } from '@/lib/api/schemas';
import { mayReadDelegation } from '@/lib/auth/delegations';
import { listAllocations } from '@/lib/store/allocations';
import { networkOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadDelegation,
    {
      id: 'listDelegationAllocations',
      summary: 'Get the recent allocations of a delegation and those beneath it',
      query: allocationsQuery,
      answers: { 200: allocationHistory },
    },
    async ({ ids: { delegationId }, query }) =>
      listAllocations(await networkOf(delegationId), delegationId, query),
  ),
});
