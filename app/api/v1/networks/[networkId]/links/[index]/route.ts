import { accepted, allow, resource } from '@/lib/api/resource';
import { linkState } from '@/lib/api/schemas';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { requestLinkState } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  PUT: allow(mayChangeNetworks, async ({ ids, body }) => {
    const { up } = await body(linkState);
    await requestLinkState(ids.networkId, Number(ids.index), up);
    return accepted({});
  }),
});
