import { delegationSummary, delegationTree } from '@/lib/api/answers/delegations';
import { newDelegation } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks, mayReadNetworks } from '@/lib/auth/permissions';
import { createDelegation } from '@/lib/store/delegation-requests';
import { getTree } from '@/lib/store/delegation-views';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getDelegationTree',
      summary: "Get all of a network's delegations",
      answers: { 200: delegationTree },
    },
    ({ ids }) => getTree(ids.networkId),
  ),
  POST: allow(
    mayChangeNetworks,
    {
      id: 'delegate',
      summary: 'Delegate a part of the policy of a network',
      body: newDelegation,
      answers: { 201: delegationSummary },
    },
    async ({ ids, body }) => createDelegation(await nodeOf(ids), body),
  ),
});
