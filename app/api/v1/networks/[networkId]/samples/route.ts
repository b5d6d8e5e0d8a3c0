import { resource } from '@/lib/api/resource';
import { samplesQuery } from '@/lib/api/schemas';
import { listSamples } from '@/lib/store/samples';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  async GET({ ids, query }) {
    return { samples: await listSamples(ids.networkId, query(samplesQuery).since) };
  },
});
