import { z } from 'zod';
import { next } from '@/lib/api/answers/common';
import { policyRevision } from '@/lib/api/answers/networks';
import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listPolicyRevisions } from '@/lib/store/policies';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listPolicyRevisions',
      summary: "List the policy's revisions, newest first",
      query: pageQuery,
      answers: { 200: z.object({ revisions: z.array(policyRevision), next }) },
    },
    ({ ids, query }) => listPolicyRevisions(ids.networkId, query),
  ),
});
