import { allow, created, resource } from '@/lib/api/resource';
import { newTraffic } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { addTraffic } from '@/lib/store/traffic';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayChangeNetworks, async ({ ids, body }) => {
    return created(await addTraffic(ids.networkId, await body(newTraffic)));
  }),
});
