import { acceptance } from '@/lib/api/answers/delegations';
import { refinementEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine } from '@/lib/auth/delegations';
import { countCompile } from '@/lib/auth/rate-limits';
import { submitRefinement } from '@/lib/store/delegation-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(
    mayRefine,
    {
      id: 'refine',
      summary: "Save a delegation's refinement, or with null withdraw it",
      body: refinementEdit,
      answers: { 200: acceptance },
    },
    async ({ ids, body, caller }) => {
      await countCompile(caller);
      return submitRefinement(ids.delegationId, body);
    },
  ),
});
