import { accepted, resource } from '@/lib/api/resource';
import { requestDriftWork } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async POST({ ids }) {
    await requestDriftWork(ids.networkId, 'check');
    return accepted({});
  },
});
