import { accepted, allow, resource } from '@/lib/api/resource';
import { newCompilation } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { countCompile } from '@/lib/auth/rate-limits';
import { requestCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayChangeNetworks, async ({ ids, body, caller }) => {
    await countCompile(caller);
    return accepted(await requestCompilation(ids.networkId, await body(newCompilation)));
  }),
});
