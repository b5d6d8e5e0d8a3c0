import { grantTrial } from '@/lib/api/answers/delegations';
import { triedDelegation } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { tryDelegation } from '@/lib/store/delegation-requests';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'previewGrant',
      summary: 'Try a grant of a part of the policy of a network, and change nothing',
      body: triedDelegation,
      answers: { 200: grantTrial },
    },
    async ({ ids, body }) => tryDelegation(await nodeOf(ids), body),
  ),
});
