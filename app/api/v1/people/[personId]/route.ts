import { personEdit } from '@/lib/api/account-schemas';
import { person } from '@/lib/api/answers/accounts';
import { allow, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { removePerson, setRole } from '@/lib/store/accounts';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PATCH: allow(
    mayManagePeople,
    {
      id: 'setRole',
      summary: "Change an account's role",
      body: personEdit,
      answers: { 200: person },
    },
    ({ ids, body }) => setRole(ids.personId, body.role),
  ),
  DELETE: allow(
    mayManagePeople,
    {
      id: 'removePerson',
      summary: 'Remove an account',
      answers: { 204: null },
    },
    ({ ids }) => removePerson(ids.personId),
  ),
});
