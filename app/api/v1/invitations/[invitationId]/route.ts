import { allow, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { cancelInvitation } from '@/lib/store/account-links';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(
    mayManagePeople,
    {
      id: 'cancelInvitation',
      summary: 'Cancel an invitation',
      answers: { 204: null },
    },
    ({ ids }) => cancelInvitation(ids.invitationId),
  ),
});
