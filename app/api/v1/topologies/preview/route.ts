import { resource } from '@/lib/api/resource';
import { previewRequest } from '@/lib/api/schemas';
import { importTopology } from '@/lib/topology/import';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async POST({ body }) {
    const { contentBase64, ...options } = await body(previewRequest);
    return importTopology(Buffer.from(contentBase64, 'base64'), options);
  },
});
