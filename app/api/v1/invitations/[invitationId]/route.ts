import { allow, noContent, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { cancelInvitation } from '@/lib/store/account-links';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(mayManagePeople, async ({ ids }) => {
    await cancelInvitation(ids.invitationId);
    return noContent();
  }),
});
