import { underWay } from '@/lib/api/answers/common';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestDriftWork } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'checkDrift',
      summary: 'Read the devices back. The result comes in the network',
      answers: { 202: underWay },
    },
    async ({ ids }) => {
      await requestDriftWork(ids.networkId, 'check');
      return {};
    },
  ),
});
