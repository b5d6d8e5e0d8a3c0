import { compilation } from '@/lib/api/answers/compilations';
import { allow, resource } from '@/lib/api/resource';
import { mayChangeNetworks } from '@/lib/auth/permissions';
import { cancelCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: allow(
    mayChangeNetworks,
    {
      id: 'cancelCompilation',
      summary: 'Cancel a compilation, unless it has ended',
      answers: { 200: compilation },
    },
    ({ ids }) => cancelCompilation(ids.networkId, ids.compilationId),
  ),
});
