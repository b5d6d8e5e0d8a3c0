import { previewQuery } from '@/lib/api/planning-schemas';
import { resource } from '@/lib/api/resource';
import { awaitPreview } from '@/lib/store/studies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids, query }) =>
    awaitPreview(ids.networkId, ids.compilationId, query(previewQuery).target),
});
