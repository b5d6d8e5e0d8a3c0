import { notFound } from '@/lib/api/failure';
import { resource } from '@/lib/api/resource';
import { statementQuery } from '@/lib/api/schemas';
import { viewStatement } from '@/lib/pipeline/view-statement';
import { getPlan } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async GET({ ids, query }) {
    const { name, src, dst } = query(statementQuery);
    const { plan, topology } = await getPlan(ids.networkId, ids.compilationId);
    const view = viewStatement(plan, topology, name, src && dst ? { src, dst } : undefined);
    if (!view) throw notFound('statement');
    return view;
  },
});
