import { refinementEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine } from '@/lib/auth/delegations';
import { submitRefinement } from '@/lib/store/delegation-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(mayRefine, async ({ ids, body }) =>
    submitRefinement(ids.delegationId, await body(refinementEdit)),
  ),
});
