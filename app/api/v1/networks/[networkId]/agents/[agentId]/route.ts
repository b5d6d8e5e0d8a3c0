import { noContent, resource } from '@/lib/api/resource';
import { revokeAgent } from '@/lib/store/agents';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async DELETE({ ids }) {
    await revokeAgent(ids.networkId, ids.agentId);
    return noContent();
  },
});
