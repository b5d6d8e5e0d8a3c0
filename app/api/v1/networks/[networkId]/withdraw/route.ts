import { underWay } from '@/lib/api/answers/common';
import { allow, resource } from '@/lib/api/resource';
import { withdrawal } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestWithdrawal } from '@/lib/store/deployment-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'withdraw',
      summary: 'Remove all that is deployed, and stop the test flows',
      body: withdrawal,
      answers: { 202: underWay },
    },
    async ({ ids, body }) => {
      await requestWithdrawal(ids.networkId, body.baseDeploymentId);
      return {};
    },
  ),
});
