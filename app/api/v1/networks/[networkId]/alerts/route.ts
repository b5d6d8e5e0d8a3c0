import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listAlerts } from '@/lib/store/alerts';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids }) => {
    return { alerts: await listAlerts(ids.networkId) };
  }),
});
