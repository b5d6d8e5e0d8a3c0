import { delegationHistory } from '@/lib/api/answers/telemetry';
import { allow, resource } from '@/lib/api/resource';
import { samplesQuery } from '@/lib/api/schemas';
import { mayReadDelegation } from '@/lib/auth/delegations';
import { listOwnSamples } from '@/lib/store/delegation-counters';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadDelegation,
    {
      id: 'listDelegationSamples',
      summary: "Get the measured rates of a delegation's own statements",
      query: samplesQuery,
      answers: { 200: delegationHistory },
    },
    ({ ids, query }) => listOwnSamples(ids.delegationId, query),
  ),
});
