import { allow, resource } from '@/lib/api/resource';
import { policyEdit, revisionQuery } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { countCompile } from '@/lib/auth/rate-limits';
import { saveAndCompilePolicy } from '@/lib/store/policies';
import { getPolicy, savePolicy } from '@/lib/store/revisions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    getPolicy(ids.networkId, query(revisionQuery).revision),
  ),
  PUT: allow(mayChangeNetworks, async ({ ids, body, caller }) => {
    const { text, baseRevision, compile } = await body(policyEdit);
    if (!compile) return { revision: await savePolicy(ids.networkId, text, baseRevision) };
    await countCompile(caller);
    return saveAndCompilePolicy(ids.networkId, text, baseRevision);
  }),
});
