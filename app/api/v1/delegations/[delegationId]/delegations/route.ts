import { dryRunQuery, newDelegation, triedDelegation } from '@/lib/api/delegation-schemas';
import { allow, created, resource } from '@/lib/api/resource';
import { mayRefine } from '@/lib/auth/delegations';
import { createDelegation, tryDelegation } from '@/lib/store/delegation-requests';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayRefine, async ({ ids, query, body }) =>
    query(dryRunQuery).dryRun
      ? tryDelegation(await nodeOf(ids), await body(triedDelegation))
      : created(await createDelegation(await nodeOf(ids), await body(newDelegation))),
  ),
});
