import { notFound } from '@/lib/api/failure';
import { partQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { viewUsage } from '@/lib/pipeline/usage';
import { getPlan } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids, query }) => {
    const part = query(partQuery);
    const { plan, topology } = await getPlan(ids.networkId, ids.compilationId);
    const usage = viewUsage(plan, topology, part);
    if (!usage) throw notFound('link' in part ? 'link' : 'node');
    return usage;
  }),
});
