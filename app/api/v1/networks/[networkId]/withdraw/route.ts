import { accepted, resource } from '@/lib/api/resource';
import { requestWithdrawal } from '@/lib/store/deployment-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async POST({ ids }) {
    await requestWithdrawal(ids.networkId);
    return accepted({});
  },
});
