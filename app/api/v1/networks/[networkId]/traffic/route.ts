import { created, resource } from '@/lib/api/resource';
import { newTraffic } from '@/lib/api/schemas';
import { addTraffic } from '@/lib/store/traffic';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async POST({ ids, body }) {
    return created(await addTraffic(ids.networkId, await body(newTraffic)));
  },
});
