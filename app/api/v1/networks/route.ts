import { EXAMPLES } from '@/examples';
import { checkTopology } from '@/lib/api/check-topology';
import { notFound } from '@/lib/api/failure';
import { allow, created, resource } from '@/lib/api/resource';
import { newNetwork } from '@/lib/api/schemas';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { createNetwork, listNetworks } from '@/lib/store/networks';

function fromExample(exampleId: string) {
  const example = EXAMPLES.find(({ id }) => id === exampleId);
  if (!example) throw notFound('example');
  return { name: example.title, topology: example.topology, policy: example.policy, exampleId };
}

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async () => ({ networks: await listNetworks() })),

  POST: allow(mayChangeNetworks, async ({ body }) => {
    const request = await body(newNetwork);
    const source = request.exampleId === undefined ? request : fromExample(request.exampleId);
    const topology = checkTopology(source.topology);
    return created(await createNetwork({ ...source, topology, policy: source.policy ?? '' }));
  }),
});
