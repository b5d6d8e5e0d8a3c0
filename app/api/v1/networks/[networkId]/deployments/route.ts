import { accepted, resource } from '@/lib/api/resource';
import { newDeployment, pageQuery } from '@/lib/api/schemas';
import { requestDeployment } from '@/lib/store/deployment-requests';
import { listDeployments } from '@/lib/store/deployments';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids, query }) => listDeployments(ids.networkId, query(pageQuery).before),

  async POST({ ids, body }) {
    return accepted(await requestDeployment(ids.networkId, await body(newDeployment)));
  },
});
