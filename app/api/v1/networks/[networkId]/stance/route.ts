import { rootStanceEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { editStance } from '@/lib/store/delegation-stances';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PATCH: allow(mayChangeNetworks, async ({ ids, body }) =>
    editStance(await nodeOf(ids), await body(rootStanceEdit), false),
  ),
});
