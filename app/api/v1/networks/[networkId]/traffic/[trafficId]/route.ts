import { allow, noContent, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { removeTraffic } from '@/lib/store/traffic';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(mayChangeNetworks, async ({ ids }) => {
    await removeTraffic(ids.networkId, ids.trafficId);
    return noContent();
  }),
});
