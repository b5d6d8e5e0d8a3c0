import { accepted, allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestDriftWork } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayChangeNetworks, async ({ ids }) => {
    await requestDriftWork(ids.networkId, 'repair');
    return accepted({});
  }),
});
