import { allow, created, resource } from '@/lib/api/resource';
import { newAgent } from '@/lib/api/agent-schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { createAgent, listAgents } from '@/lib/store/agents';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids }) => {
    return { agents: await listAgents(ids.networkId) };
  }),
  POST: allow(mayChangeNetworks, async ({ ids, body }) => {
    return created(await createAgent(ids.networkId, await body(newAgent)));
  }),
});
