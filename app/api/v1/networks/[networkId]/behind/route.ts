import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { forgetNodesBehind } from '@/lib/store/device-status';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  DELETE: allow(
    mayChangeNetworks,
    {
      id: 'forgetNodesBehind',
      summary: 'Forget the nodes that a withdrawal could not reach',
      answers: { 204: null },
    },
    ({ ids }) => forgetNodesBehind(ids.networkId),
  ),
});
