import { statementView } from '@/lib/api/answers/inspection';
import { notFound } from '@/lib/api/failure';
import { alternativeQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { viewStatement } from '@/lib/pipeline/view-statement';
import { getAlternativePlan } from '@/lib/store/comparisons';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getAlternativeStatement',
      summary: "Get a statement's routes under another objective",
      query: alternativeQuery,
      answers: { 200: statementView },
      unstable: true,
    },
    async ({ ids, query: { objective, name, src, dst } }) => {
      const { plan, topology } = await getAlternativePlan(
        ids.networkId,
        ids.compilationId,
        objective,
      );
      const view = viewStatement(plan, topology, name, src && dst ? { src, dst } : undefined);
      if (!view) throw notFound('statement');
      return view;
    },
  ),
});
