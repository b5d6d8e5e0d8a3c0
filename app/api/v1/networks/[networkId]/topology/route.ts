import { savedTopology, topologyAt } from '@/lib/api/answers/networks';
import { checkTopology } from '@/lib/api/check-topology';
import { allow, resource } from '@/lib/api/resource';
import { revisionQuery, topologyEdit } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { getTopology, saveTopology } from '@/lib/store/revisions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getTopology',
      summary: 'Get a revision of the topology',
      query: revisionQuery,
      answers: { 200: topologyAt },
    },
    ({ ids, query }) => getTopology(ids.networkId, query.revision),
  ),
  PUT: allow(
    mayChangeNetworks,
    {
      id: 'saveTopology',
      summary: 'Save the topology as a new revision',
      body: topologyEdit,
      answers: { 200: savedTopology },
    },
    async ({ ids, body }) => ({
      revision: await saveTopology(ids.networkId, checkTopology(body.topology), body.baseRevision),
    }),
  ),
});
