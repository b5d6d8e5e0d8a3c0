import { policyAt, savedPolicy } from '@/lib/api/answers/networks';
import { allow, resource } from '@/lib/api/resource';
import { policyEdit, revisionQuery } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { countCompile } from '@/lib/auth/rate-limits';
import { saveAndCompilePolicy } from '@/lib/store/policies';
import { getPolicy, savePolicy } from '@/lib/store/revisions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getPolicy',
      summary: 'Get a revision of the policy',
      query: revisionQuery,
      answers: { 200: policyAt },
    },
    ({ ids, query }) => getPolicy(ids.networkId, query.revision),
  ),
  PUT: allow(
    mayChangeNetworks,
    {
      id: 'savePolicy',
      summary: 'Save the policy as a new revision',
      body: policyEdit,
      answers: { 200: savedPolicy },
    },
    async ({ ids, body: { text, baseRevision, compile }, caller }) => {
      if (!compile) return { revision: await savePolicy(ids.networkId, text, baseRevision) };
      await countCompile(caller);
      return saveAndCompilePolicy(ids.networkId, text, baseRevision);
    },
  ),
});
