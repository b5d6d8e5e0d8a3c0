import { delegationSummary } from '@/lib/api/answers/delegations';
import { newDelegation } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine } from '@/lib/auth/delegations';
import { createDelegation } from '@/lib/store/delegation-requests';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayRefine,
    {
      id: 'delegateOnward',
      summary: 'Delegate a part of a delegation',
      body: newDelegation,
      answers: { 201: delegationSummary },
    },
    async ({ ids, body }) => createDelegation(await nodeOf(ids), body),
  ),
});
