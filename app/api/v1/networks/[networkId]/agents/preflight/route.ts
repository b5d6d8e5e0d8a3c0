import { preflightQuery } from '@/lib/api/agent-schemas';
import { findings } from '@/lib/api/answers/agents';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { preflight } from '@/lib/store/preflight';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getPreflight',
      summary: 'Compare the live devices with what a deployment needs',
      query: preflightQuery,
      answers: { 200: findings },
    },
    async ({ ids, query }) => ({
      diagnostics: await preflight(ids.networkId, query.compilationId),
    }),
  ),
});
