import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listMarks } from '@/lib/store/marks';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids }) => listMarks(ids.networkId)),
});
