import { stance } from '@/lib/api/answers/delegations';
import { stanceEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine, rightsOver } from '@/lib/auth/delegations';
import { editStance } from '@/lib/store/delegation-stances';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PATCH: allow(
    mayRefine,
    {
      id: 'editDelegationStance',
      summary: "Choose a delegation's negotiator, and whether it lends and borrows",
      body: stanceEdit,
      answers: { 200: stance },
    },
    async ({ ids, body, caller }) => {
      const { lend } = await rightsOver(caller, ids.delegationId);
      return editStance(await nodeOf(ids), body, lend);
    },
  ),
});
