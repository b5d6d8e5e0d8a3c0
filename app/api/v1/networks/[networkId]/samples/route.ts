import { resource } from '@/lib/api/resource';
import { samplesQuery } from '@/lib/api/schemas';
import { listSamples } from '@/lib/store/samples';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: ({ ids, query }) => listSamples(ids.networkId, query(samplesQuery)),
});
