import { demandsEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { declareDemands } from '@/lib/store/delegation-stances';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(mayChangeNetworks, async ({ ids, body }) =>
    declareDemands(await nodeOf(ids), (await body(demandsEdit)).demands),
  ),
});
