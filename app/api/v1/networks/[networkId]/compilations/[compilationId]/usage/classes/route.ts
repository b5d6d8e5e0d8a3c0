import { ApiFailure, notFound } from '@/lib/api/failure';
import { classUsesQuery, partQuery } from '@/lib/api/inspection-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { arcsOf, viewClassUses } from '@/lib/pipeline/usage';
import { getPlan } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, async ({ ids, query }) => {
    const part = query(partQuery);
    const { statement: name, direction, ...page } = query(classUsesQuery);
    const planned = await getPlan(ids.networkId, ids.compilationId);
    const statement = planned.plan.statements.find((one) => one.name === name);
    if (!statement) throw notFound('statement');
    const directions = arcsOf(planned.topology, part);
    if (!directions) throw notFound('link' in part ? 'link' : 'node');
    const arcs = directions[direction];
    if (!arcs)
      throw new ApiFailure('invalid', `direction: give ${Object.keys(directions).join(' or ')}`);
    return viewClassUses(planned, statement, arcs, page);
  }),
});
