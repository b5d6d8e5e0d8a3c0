import { noContent, resource } from '@/lib/api/resource';
import { forgetNodesBehind } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async DELETE({ ids }) {
    await forgetNodesBehind(ids.networkId);
    return noContent();
  },
});
