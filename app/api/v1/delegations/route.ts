import { z } from 'zod';
import { next } from '@/lib/api/answers/common';
import { ownDelegation } from '@/lib/api/answers/delegations';
import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { isSignedIn } from '@/lib/auth/permissions';
import { listOwnDelegations } from '@/lib/store/delegation-views';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    isSignedIn,
    {
      id: 'listOwnDelegations',
      summary: "List the caller's own delegations, in all networks",
      query: pageQuery,
      answers: { 200: z.object({ delegations: z.array(ownDelegation), next }) },
    },
    ({ caller, query }) => listOwnDelegations(caller.id, query),
  ),
});
