import { delegationEdit, dryRunQuery, triedEdit } from '@/lib/api/delegation-schemas';
import { allow, noContent, resource } from '@/lib/api/resource';
import { mayReadDelegation, mayRegrant, rightsOver } from '@/lib/auth/delegations';
import { editDelegation, tryEdit } from '@/lib/store/delegation-requests';
import { getView } from '@/lib/store/delegation-views';
import { removeDelegation } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadDelegation, async ({ ids, caller }) =>
    getView(ids.delegationId, await rightsOver(caller, ids.delegationId)),
  ),
  PATCH: allow(mayRegrant, async ({ ids, query, body }) =>
    query(dryRunQuery).dryRun
      ? tryEdit(ids.delegationId, await body(triedEdit))
      : editDelegation(ids.delegationId, await body(delegationEdit)),
  ),
  DELETE: allow(mayRegrant, async ({ ids }) => {
    await removeDelegation(ids.delegationId);
    return noContent();
  }),
});
