import { comparison } from '@/lib/api/answers/inspection';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { getComparison, requestComparison } from '@/lib/store/comparisons';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getComparison',
      summary: 'Get what each objective makes of the policy',
      answers: { 200: comparison },
      unstable: true,
    },
    ({ ids }) => getComparison(ids.networkId, ids.compilationId),
  ),
  POST: allow(
    mayChangeNetworks,
    {
      id: 'compareObjectives',
      summary: 'Try the policy under each objective',
      answers: { 202: comparison },
      unstable: true,
    },
    ({ ids }) => requestComparison(ids.networkId, ids.compilationId),
  ),
});
