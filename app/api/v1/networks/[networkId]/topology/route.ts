import { checkTopology } from '@/lib/api/check-topology';
import { resource } from '@/lib/api/resource';
import { revisionQuery, topologyEdit } from '@/lib/api/schemas';
import { getTopology, saveTopology } from '@/lib/store/revisions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids, query }) => getTopology(ids.networkId, query(revisionQuery).revision),

  async PUT({ ids, body }) {
    const { topology, baseRevision } = await body(topologyEdit);
    return { revision: await saveTopology(ids.networkId, checkTopology(topology), baseRevision) };
  },
});
