import { resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { listAudit } from '@/lib/store/audit';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids, query }) => listAudit(ids.networkId, query(pageQuery).before),
});
