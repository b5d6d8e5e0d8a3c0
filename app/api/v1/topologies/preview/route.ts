import { topologyPreview } from '@/lib/api/answers/topology';
import { runInThread } from '@/lib/api/lent-threads';
import { allow, resource } from '@/lib/api/resource';
import { previewRequest } from '@/lib/api/schemas';
import type { TopologyPreview } from '@/lib/api/types';
import { mayChangeNetworks } from '@/lib/auth/permissions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'previewTopology',
      summary: 'Read a topology file of any format, and store nothing',
      body: previewRequest,
      answers: { 200: topologyPreview },
    },
    ({ body }) => runInThread<TopologyPreview>('readTopology', body),
  ),
});
