import { resource } from '@/lib/api/resource';
import { getCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids }) => getCompilation(ids.networkId, ids.compilationId),
});
