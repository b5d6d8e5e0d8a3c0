import { resource } from '@/lib/api/resource';
import { getDeployment } from '@/lib/store/deployments';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids }) => getDeployment(ids.networkId, ids.deploymentId),
});
