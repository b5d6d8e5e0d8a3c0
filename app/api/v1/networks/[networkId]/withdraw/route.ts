import { accepted, allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestWithdrawal } from '@/lib/store/deployment-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayChangeNetworks, async ({ ids }) => {
    await requestWithdrawal(ids.networkId);
    return accepted({});
  }),
});
