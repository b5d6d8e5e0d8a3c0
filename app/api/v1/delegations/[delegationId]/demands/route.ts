import { stance } from '@/lib/api/answers/delegations';
import { demandsEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine } from '@/lib/auth/delegations';
import { declareDemands } from '@/lib/store/delegation-stances';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(
    mayRefine,
    {
      id: 'declareDelegationDemands',
      summary: 'Replace the declared demands of a delegation',
      body: demandsEdit,
      answers: { 200: stance },
    },
    async ({ ids, body }) => declareDemands(await nodeOf(ids), body.demands),
  ),
});
