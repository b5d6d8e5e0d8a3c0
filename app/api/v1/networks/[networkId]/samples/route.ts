import { history } from '@/lib/api/answers/telemetry';
import { allow, resource } from '@/lib/api/resource';
import { samplesQuery } from '@/lib/api/schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { listSamples } from '@/lib/store/samples';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'listSamples',
      summary: 'Get measured rates, by default of the last 10 minutes',
      query: samplesQuery,
      answers: { 200: history },
    },
    ({ ids, query }) => listSamples(ids.networkId, query),
  ),
});
