import { stance } from '@/lib/api/answers/delegations';
import { rootStanceEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { editStance } from '@/lib/store/delegation-stances';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PATCH: allow(
    mayChangeNetworks,
    {
      id: 'editStance',
      summary: "Choose the negotiator of a network's own policy",
      body: rootStanceEdit,
      answers: { 200: stance },
    },
    async ({ ids, body }) => editStance(await nodeOf(ids), body, false),
  ),
});
