import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { removeTraffic } from '@/lib/store/traffic';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(
    mayChangeNetworks,
    {
      id: 'stopTraffic',
      summary: 'Stop a test flow',
      answers: { 204: null },
    },
    ({ ids }) => removeTraffic(ids.networkId, ids.trafficId),
  ),
});
