import { allow, resource } from '@/lib/api/resource';
import { mayManagePeople } from '@/lib/auth/permissions';
import { listPeople } from '@/lib/store/accounts';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayManagePeople, async () => ({ people: await listPeople() })),
});
