import { checkTopology } from '@/lib/api/check-topology';
import { allow, resource } from '@/lib/api/resource';
import { revisionQuery, topologyEdit } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { getTopology, saveTopology } from '@/lib/store/revisions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    getTopology(ids.networkId, query(revisionQuery).revision),
  ),

  PUT: allow(mayChangeNetworks, async ({ ids, body }) => {
    const { topology, baseRevision } = await body(topologyEdit);
    return { revision: await saveTopology(ids.networkId, checkTopology(topology), baseRevision) };
  }),
});
