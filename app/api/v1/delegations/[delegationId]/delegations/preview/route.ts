import { grantTrial } from '@/lib/api/answers/delegations';
import { triedDelegation } from '@/lib/api/delegation-schemas';
import { allow, resource } from '@/lib/api/resource';
import { mayRefine } from '@/lib/auth/delegations';
import { tryDelegation } from '@/lib/store/delegation-requests';
import { nodeOf } from '@/lib/store/delegations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayRefine,
    {
      id: 'previewOnwardGrant',
      summary: 'Try a grant of a part of a delegation, and change nothing',
      body: triedDelegation,
      answers: { 200: grantTrial },
    },
    async ({ ids, body }) => tryDelegation(await nodeOf(ids), body),
  ),
});
