import { network } from '@/lib/api/answers/networks';
import { allow, resource } from '@/lib/api/resource';
import { deletionQuery, networkEdit } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { deleteNetwork, editNetwork, getNetwork } from '@/lib/store/networks';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getNetwork',
      summary: 'Get a network, with its newest revisions and what is running',
      answers: { 200: network },
    },
    ({ ids }) => getNetwork(ids.networkId),
  ),
  PATCH: allow(
    mayChangeNetworks,
    {
      id: 'editNetwork',
      summary: 'Rename a network, or set its automatic repair',
      body: networkEdit,
      answers: { 200: network },
    },
    ({ ids, body }) => editNetwork(ids.networkId, body),
  ),
  DELETE: allow(
    mayChangeNetworks,
    {
      id: 'deleteNetwork',
      summary: 'Delete a network',
      query: deletionQuery,
      answers: { 204: null },
    },
    ({ ids, query }) => deleteNetwork(ids.networkId, query.abandon),
  ),
});
