import { resource } from '@/lib/api/resource';
import { listAlerts } from '@/lib/store/alerts';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async GET({ ids }) {
    return { alerts: await listAlerts(ids.networkId) };
  },
});
