import { oneTimeLink } from '@/lib/api/answers/accounts';
import { allow, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { makeResetLink } from '@/lib/store/account-links';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayManagePeople,
    {
      id: 'makeResetLink',
      summary: 'Make a link that resets a password',
      answers: { 201: oneTimeLink },
    },
    ({ ids, caller }) => makeResetLink(ids.personId, caller.id),
  ),
});
