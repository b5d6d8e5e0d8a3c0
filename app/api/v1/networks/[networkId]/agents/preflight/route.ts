import { resource } from '@/lib/api/resource';
import { preflightQuery } from '@/lib/api/agent-schemas';
import { preflight } from '@/lib/store/preflight';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async GET({ ids, query }) {
    return { diagnostics: await preflight(ids.networkId, query(preflightQuery).compilationId) };
  },
});
