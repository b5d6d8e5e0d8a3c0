import { delegationSummary, delegationView } from '@/lib/api/answers/delegations';
import { delegationEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayReadDelegation, mayRegrant, rightsOver } from '@/lib/auth/delegations';
import { editDelegation } from '@/lib/store/delegation-requests';
import { getView } from '@/lib/store/delegation-views';
import { removeDelegation } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadDelegation,
    {
      id: 'getDelegation',
      summary: 'Get a delegation, as its tenant sees it',
      answers: { 200: delegationView },
    },
    async ({ ids, caller }) =>
      getView(ids.delegationId, await rightsOver(caller, ids.delegationId)),
  ),
  PATCH: allow(
    mayRegrant,
    {
      id: 'editDelegation',
      summary: "Change a delegation's grant or owner",
      body: delegationEdit,
      answers: { 200: delegationSummary },
    },
    ({ ids, body }) => editDelegation(ids.delegationId, body),
  ),
  DELETE: allow(
    mayRegrant,
    {
      id: 'removeDelegation',
      summary: 'Remove a delegation, and those beneath it',
      answers: { 204: null },
    },
    ({ ids }) => removeDelegation(ids.delegationId),
  ),
});
