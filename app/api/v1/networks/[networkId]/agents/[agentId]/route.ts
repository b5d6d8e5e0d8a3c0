import { allow, noContent, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { revokeAgent } from '@/lib/store/agents';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(mayChangeNetworks, async ({ ids }) => {
    await revokeAgent(ids.networkId, ids.agentId);
    return noContent();
  }),
});
