import { refinementEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine } from '@/lib/auth/delegations';
import { countCompile } from '@/lib/auth/rate-limits';
import { submitRefinement } from '@/lib/store/delegation-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(mayRefine, async ({ ids, body, caller }) => {
    await countCompile(caller);
    return submitRefinement(ids.delegationId, await body(refinementEdit));
  }),
});
