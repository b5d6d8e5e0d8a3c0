import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { revokeAgent } from '@/lib/store/agents';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(
    mayChangeNetworks,
    {
      id: 'revokeAgent',
      summary: 'Revoke an agent, or its unused token',
      answers: { 204: null },
    },
    ({ ids }) => revokeAgent(ids.networkId, ids.agentId),
  ),
});
