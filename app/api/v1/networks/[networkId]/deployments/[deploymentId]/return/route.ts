import { deployment } from '@/lib/api/answers/deployments';
import { allow, resource } from '@/lib/api/resource';
import { deployGuards } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestReturn } from '@/lib/store/deployment-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'returnToDeployment',
      summary: 'Roll back: deploy the same compilation again, on the same target',
      body: deployGuards,
      answers: { 202: deployment },
    },
    ({ ids, body }) => requestReturn(ids.networkId, ids.deploymentId, body),
  ),
});
