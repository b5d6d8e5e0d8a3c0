import { newInvitation } from '@/lib/api/account-schemas';
import { allow, created, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { invite, listInvitations } from '@/lib/store/account-links';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayManagePeople, async () => ({ invitations: await listInvitations() })),

  POST: allow(mayManagePeople, async ({ caller, body }) =>
    created(await invite(await body(newInvitation), caller.id)),
  ),
});
