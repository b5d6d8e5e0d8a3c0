import { allow, created, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { makeResetLink } from '@/lib/store/account-links';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayManagePeople, async ({ ids, caller }) =>
    created(await makeResetLink(ids.personId, caller.id)),
  ),
});
