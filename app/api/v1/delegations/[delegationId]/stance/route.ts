import { stanceEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine, rightsOver } from '@/lib/auth/delegations';
import { editStance } from '@/lib/store/delegation-stances';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PATCH: allow(mayRefine, async ({ ids, body, caller }) => {
    const { lend } = await rightsOver(caller, ids.delegationId);
    return editStance(await nodeOf(ids), await body(stanceEdit), lend);
  }),
});
