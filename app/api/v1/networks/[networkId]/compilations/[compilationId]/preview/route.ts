import { preview } from '@/lib/api/answers/planning';
import { previewQuery } from '@/lib/api/planning-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { awaitPreview } from '@/lib/store/studies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'previewDeployment',
      summary: 'Tell what deploying would change. After a 503, ask again',
      query: previewQuery,
      answers: { 200: preview },
    },
    ({ ids, query }) => awaitPreview(ids.networkId, ids.compilationId, query.target),
  ),
});
