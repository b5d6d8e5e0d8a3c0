import { personEdit } from '@/lib/api/account-schemas';
import { allow, noContent, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { removePerson, setRole } from '@/lib/store/accounts';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PATCH: allow(mayManagePeople, async ({ ids, body }) =>
    setRole(ids.personId, (await body(personEdit)).role),
  ),

  DELETE: allow(mayManagePeople, async ({ ids }) => {
    await removePerson(ids.personId);
    return noContent();
  }),
});
