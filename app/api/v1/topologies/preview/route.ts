import { topologyPreview } from '@/lib/api/answers/topology';
import { allow, resource } from '@/lib/api/resource';
import { previewRequest } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { importTopology } from '@/lib/topology/import';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'previewTopology',
      summary: 'Read a topology file of any format, and store nothing',
      body: previewRequest,
      answers: { 200: topologyPreview },
    },
    ({ body: { contentBase64, ...options } }) =>
      importTopology(Buffer.from(contentBase64, 'base64'), options),
  ),
});
