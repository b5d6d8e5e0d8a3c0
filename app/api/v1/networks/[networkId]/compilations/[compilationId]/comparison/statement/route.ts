import { notFound } from '@/lib/api/failure';
import { alternativeQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { viewStatement } from '@/lib/pipeline/view-statement';
import { getAlternativePlan } from '@/lib/store/comparisons';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids, query }) => {
    const { objective, name, src, dst } = query(alternativeQuery);
    const { plan, topology } = await getAlternativePlan(
      ids.networkId,
      ids.compilationId,
      objective,
    );
    const view = viewStatement(plan, topology, name, src && dst ? { src, dst } : undefined);
    if (!view) throw notFound('statement');
    return view;
  }),
});
