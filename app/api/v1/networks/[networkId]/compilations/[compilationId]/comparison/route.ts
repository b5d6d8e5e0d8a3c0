import { accepted, allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { getComparison, requestComparison } from '@/lib/store/comparisons';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids }) => getComparison(ids.networkId, ids.compilationId)),

  POST: allow(mayChangeNetworks, async ({ ids }) =>
    accepted(await requestComparison(ids.networkId, ids.compilationId)),
  ),
});
