import { allow, noContent, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { forgetNodesBehind } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(mayChangeNetworks, async ({ ids }) => {
    await forgetNodesBehind(ids.networkId);
    return noContent();
  }),
});
