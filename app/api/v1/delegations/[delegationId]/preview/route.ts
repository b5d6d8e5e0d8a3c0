import { grantTrial } from '@/lib/api/answers/delegations';
import { triedEdit } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRegrant } from '@/lib/auth/delegations';
import { tryEdit } from '@/lib/store/delegation-requests';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayRegrant,
    {
      id: 'previewGrantEdit',
      summary: "Try a change of a delegation's grant, and change nothing",
      body: triedEdit,
      answers: { 200: grantTrial },
    },
    ({ ids, body }) => tryEdit(ids.delegationId, body),
  ),
});
