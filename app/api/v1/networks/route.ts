import { z } from 'zod';
import { EXAMPLES } from '@/examples';
import { next } from '@/lib/api/answers/common';
import { network, networkSummary } from '@/lib/api/answers/networks';
import { checkTopology } from '@/lib/api/check-topology';
import { notFound } from '@/lib/api/failure';
import { allow, resource } from '@/lib/api/resource';
import { networksQuery, newNetwork } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { createNetwork, listNetworks } from '@/lib/store/networks';

function fromExample(exampleId: string) {
  const found = EXAMPLES.find(({ id }) => id === exampleId);
  if (!found) throw notFound('example');
  return { name: found.title, topology: found.topology, policy: found.policy, exampleId };
}

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listNetworks',
      summary: 'List the networks, by name',
      query: networksQuery,
      answers: { 200: z.object({ networks: z.array(networkSummary), next }) },
    },
    ({ query }) => listNetworks(query),
  ),
  POST: allow(
    mayChangeNetworks,
    {
      id: 'createNetwork',
      summary: 'Make a network',
      body: newNetwork,
      answers: { 201: network },
    },
    ({ body }) => {
      const source = body.exampleId === undefined ? body : fromExample(body.exampleId);
      const topology = checkTopology(source.topology);
      return createNetwork({ ...source, topology, policy: source.policy ?? '' });
    },
  ),
});
