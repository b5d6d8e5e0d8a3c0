import { allow, noContent, resource } from '@/lib/api/resource';
import { deletionQuery, networkEdit } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { deleteNetwork, editNetwork, getNetwork } from '@/lib/store/networks';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids }) => getNetwork(ids.networkId)),

  PATCH: allow(mayChangeNetworks, async ({ ids, body }) => {
    return editNetwork(ids.networkId, await body(networkEdit));
  }),

  DELETE: allow(mayChangeNetworks, async ({ ids, query }) => {
    await deleteNetwork(ids.networkId, query(deletionQuery).abandon);
    return noContent();
  }),
});
