import { classUses } from '@/lib/api/answers/inspection';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { classUsesQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { arcsOf, viewClassUses } from '@/lib/pipeline/usage';
import { getPlan } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listClassUses',
      summary: "List those of a statement's classes that use a link or a node",
      query: classUsesQuery,
      answers: { 200: classUses },
      unstable: true,
    },
    async ({ ids, query: { part, statement: name, direction, ...page } }) => {
      const planned = await getPlan(ids.networkId, ids.compilationId);
      const statement = planned.plan.statements.find((one) => one.name === name);
      if (!statement) throw notFound('statement');
      const directions = arcsOf(planned.topology, part);
      if (!directions) throw notFound('link' in part ? 'link' : 'node');
      const arcs = directions[direction];
      if (!arcs)
        throw new ApiFailure('invalid', `direction: give ${Object.keys(directions).join(' or ')}`);
      return viewClassUses(planned, statement, arcs, page);
    },
  ),
});
