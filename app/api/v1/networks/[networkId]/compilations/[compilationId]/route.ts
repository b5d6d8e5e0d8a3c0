import { compilation } from '@/lib/api/answers/compilations';
import { allow, resource } from '@/lib/api/resource';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { getCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'getCompilation',
      summary: 'Get a compilation',
      answers: { 200: compilation },
    },
    ({ ids }) => getCompilation(ids.networkId, ids.compilationId),
  ),
});
