import { deploymentDetail } from '@/lib/api/answers/deployments';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { getDeployment } from '@/lib/store/deployments';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getDeployment',
      summary: "Get a deployment, with each device's progress",
      answers: { 200: deploymentDetail },
    },
    ({ ids }) => getDeployment(ids.networkId, ids.deploymentId),
  ),
});
