import { statementView } from '@/lib/api/answers/inspection';
import { notFound } from '@/lib/api/failure';
import { allow, resource } from '@/lib/api/resource';
import { statementQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { viewStatement } from '@/lib/pipeline/view-statement';
import { getPlan } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getStatement',
      summary: "Get a statement's routes",
      query: statementQuery,
      answers: { 200: statementView },
    },
    async ({ ids, query: { name, src, dst } }) => {
      const { plan, topology } = await getPlan(ids.networkId, ids.compilationId);
      const view = viewStatement(plan, topology, name, src && dst ? { src, dst } : undefined);
      if (!view) throw notFound('statement');
      return view;
    },
  ),
});
