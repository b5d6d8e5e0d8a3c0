import { allow, resource } from '@/lib/api/resource';
import { preflightQuery } from '@/lib/api/agent-schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { preflight } from '@/lib/store/preflight';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids, query }) => {
    return { diagnostics: await preflight(ids.networkId, query(preflightQuery).compilationId) };
  }),
});
