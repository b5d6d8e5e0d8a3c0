import { accepted, allow, resource } from '@/lib/api/resource';
import { newCompilation } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayChangeNetworks, async ({ ids, body }) => {
    return accepted(await requestCompilation(ids.networkId, await body(newCompilation)));
  }),
});
