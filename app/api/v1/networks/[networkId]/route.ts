import { noContent, resource } from '@/lib/api/resource';
import { deletionQuery, networkEdit } from '@/lib/api/schemas';
import { deleteNetwork, editNetwork, getNetwork } from '@/lib/store/networks';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids }) => getNetwork(ids.networkId),

  async PATCH({ ids, body }) {
    return editNetwork(ids.networkId, await body(networkEdit));
  },

  async DELETE({ ids, query }) {
    await deleteNetwork(ids.networkId, query(deletionQuery).abandon);
    return noContent();
  },
});
