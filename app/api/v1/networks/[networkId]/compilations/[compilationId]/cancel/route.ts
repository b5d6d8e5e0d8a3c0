import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { cancelCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(mayChangeNetworks, ({ ids }) => cancelCompilation(ids.networkId, ids.compilationId)),
});
