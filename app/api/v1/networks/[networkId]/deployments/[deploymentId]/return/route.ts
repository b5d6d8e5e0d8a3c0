import { accepted, resource } from '@/lib/api/resource';
import { requestReturn } from '@/lib/store/deployment-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: async ({ ids }) => accepted(await requestReturn(ids.networkId, ids.deploymentId)),
});
