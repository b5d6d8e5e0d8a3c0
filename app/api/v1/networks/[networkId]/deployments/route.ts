import { accepted, allow, resource } from '@/lib/api/resource';
import { newDeployment, pageQuery } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { requestDeployment } from '@/lib/store/deployment-requests';
import { listDeployments } from '@/lib/store/deployments';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    listDeployments(ids.networkId, query(pageQuery).before),
  ),

  POST: allow(mayChangeNetworks, async ({ ids, body }) => {
    return accepted(await requestDeployment(ids.networkId, await body(newDeployment)));
  }),
});
