import { z } from 'zod';
import { newAgent } from '@/lib/api/agent-schemas';
import { agent, madeAgent } from '@/lib/api/answers/agents';
import { next } from '@/lib/api/answers/common';
import { allow, resource } from '@/lib/api/resource';
import { pageQuery } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { createAgent, listAgents } from '@/lib/store/agents';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listAgents',
      summary: 'List the agents and unused tokens, oldest first',
      query: pageQuery,
      answers: { 200: z.object({ agents: z.array(agent), next }) },
    },
    ({ ids, query }) => listAgents(ids.networkId, query),
  ),
  POST: allow(
    mayChangeNetworks,
    {
      id: 'createAgent',
      summary: "Make an agent's token, which is shown only now",
      body: newAgent,
      answers: { 201: madeAgent },
    },
    ({ ids, body }) => createAgent(ids.networkId, body),
  ),
});
