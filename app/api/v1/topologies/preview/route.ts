import { allow, resource } from '@/lib/api/resource';
import { previewRequest } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { importTopology } from '@/lib/topology/import';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayChangeNetworks, async ({ body }) => {
    const { contentBase64, ...options } = await body(previewRequest);
    return importTopology(Buffer.from(contentBase64, 'base64'), options);
  }),
});
