import { accepted, resource } from '@/lib/api/resource';
import { newDeployment } from '@/lib/api/schemas';
import { requestDeployment } from '@/lib/store/deployments';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async POST({ ids, body }) {
    return accepted(await requestDeployment(ids.networkId, await body(newDeployment)));
  },
});
