import { dryRunQuery, newDelegation, triedDelegation } from '@/lib/api/delegation-schemas';
import { allow, created, resource } from '@/lib/api/resource';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { createDelegation, tryDelegation } from '@/lib/store/delegation-requests';
import { getTree } from '@/lib/store/delegation-views';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids }) => getTree(ids.networkId)),
  POST: allow(mayChangeNetworks, async ({ ids, query, body }) =>
    query(dryRunQuery).dryRun
      ? tryDelegation(await nodeOf(ids), await body(triedDelegation))
      : created(await createDelegation(await nodeOf(ids), await body(newDelegation))),
  ),
});
