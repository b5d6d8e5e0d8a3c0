import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listPolicyRevisions } from '@/lib/store/policies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    listPolicyRevisions(ids.networkId, query(pageQuery).before),
  ),
});
