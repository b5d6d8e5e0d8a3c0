import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listAudit } from '@/lib/store/audit';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    listAudit(ids.networkId, query(pageQuery).before),
  ),
});
