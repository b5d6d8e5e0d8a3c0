import { allow, resource } from '@/lib/api/resource';
import { samplesQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listSamples } from '@/lib/store/samples';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) => listSamples(ids.networkId, query(samplesQuery))),
});
