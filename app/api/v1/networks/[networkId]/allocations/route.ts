import { allow, resource } from '@/lib/api/resource';
import { allocationsQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listAllocations } from '@/lib/store/allocations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    listAllocations(ids.networkId, null, query(allocationsQuery)),
  ),
});
