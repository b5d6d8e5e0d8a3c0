import { accepted, resource } from '@/lib/api/resource';
import { newCompilation } from '@/lib/api/schemas';
import { requestCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async POST({ ids, body }) {
    return accepted(await requestCompilation(ids.networkId, await body(newCompilation)));
  },
});
