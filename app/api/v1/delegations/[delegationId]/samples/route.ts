import { allow, resource } from '@/lib/api/resource';
import { samplesQuery } from '@/lib/api/schemas';
import { mayReadDelegation } from '@/lib/auth/delegations';
import { listOwnSamples } from '@/lib/store/delegation-counters';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadDelegation, ({ ids, query }) =>
    listOwnSamples(ids.delegationId, query(samplesQuery)),
  ),
});
