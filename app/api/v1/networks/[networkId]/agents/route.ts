import { created, resource } from '@/lib/api/resource';
import { newAgent } from '@/lib/api/agent-schemas';
import { createAgent, listAgents } from '@/lib/store/agents';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async GET({ ids }) {
    return { agents: await listAgents(ids.networkId) };
  },
  async POST({ ids, body }) {
    return created(await createAgent(ids.networkId, await body(newAgent)));
  },
});
