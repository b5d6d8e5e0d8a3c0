import { previewQuery } from '@/lib/api/planning-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { awaitPreview } from '@/lib/store/studies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    awaitPreview(ids.networkId, ids.compilationId, query(previewQuery).target),
  ),
});
