import { z } from 'zod';
import { next } from '@/lib/api/answers/common';
import { deployment } from '@/lib/api/answers/deployments';
import { allow, resource } from '@/lib/api/resource';
import { newDeployment, pageQuery } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { requestDeployment } from '@/lib/store/deployment-requests';
import { listDeployments } from '@/lib/store/deployments';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listDeployments',
      summary: 'List the deployments, newest first',
      query: pageQuery,
      answers: { 200: z.object({ deployments: z.array(deployment), next }) },
    },
    ({ ids, query }) => listDeployments(ids.networkId, query),
  ),
  POST: allow(
    mayChangeNetworks,
    {
      id: 'deploy',
      summary: 'Deploy a compilation',
      body: newDeployment,
      answers: { 202: deployment },
    },
    ({ ids, body }) => requestDeployment(ids.networkId, body),
  ),
});
