import { allow, resource } from '@/lib/api/resource';
import { policyEdit } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { savePolicy } from '@/lib/store/revisions';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(mayChangeNetworks, async ({ ids, body }) => {
    const { text, baseRevision } = await body(policyEdit);
    return { revision: await savePolicy(ids.networkId, text, baseRevision) };
  }),
});
