import { noContent, resource } from '@/lib/api/resource';
import { removeTraffic } from '@/lib/store/traffic';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async DELETE({ ids }) {
    await removeTraffic(ids.networkId, ids.trafficId);
    return noContent();
  },
});
