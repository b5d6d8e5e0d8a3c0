import { allocationHistory } from '@/lib/api/answers/telemetry';
import { allow, resource } from '@/lib/api/resource';
import { allocationsQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listAllocations } from '@/lib/store/allocations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listAllocations',
      summary: "Get the negotiators' recent allocations",
      query: allocationsQuery,
      answers: { 200: allocationHistory },
    },
    ({ ids, query }) => listAllocations(ids.networkId, null, query),
  ),
});
