import { usage } from '@/lib/api/answers/inspection';
import { notFound } from '@/lib/api/failure';
import { partQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { viewUsage } from '@/lib/pipeline/usage';
import { getPlan } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getUsage',
      summary: 'List the statements that use a link or a node',
      query: partQuery,
      answers: { 200: usage },
      unstable: true,
    },
    async ({ ids, query: part }) => {
      const { plan, topology } = await getPlan(ids.networkId, ids.compilationId);
      const uses = viewUsage(plan, topology, part);
      if (!uses) throw notFound('link' in part ? 'link' : 'node');
      return uses;
    },
  ),
});
