import { resource } from '@/lib/api/resource';
import { cancelCompilation } from '@/lib/store/compilations';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  POST: ({ ids }) => cancelCompilation(ids.networkId, ids.compilationId),
});
