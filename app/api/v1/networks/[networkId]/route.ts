import { noContent, resource } from '@/lib/api/resource';
import { rename } from '@/lib/api/schemas';
import { deleteNetwork, getNetwork, renameNetwork } from '@/lib/store/networks';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids }) => getNetwork(ids.networkId),

  async PATCH({ ids, body }) {
    const { name } = await body(rename);
    return renameNetwork(ids.networkId, name);
  },

  async DELETE({ ids }) {
    await deleteNetwork(ids.networkId);
    return noContent();
  },
});
