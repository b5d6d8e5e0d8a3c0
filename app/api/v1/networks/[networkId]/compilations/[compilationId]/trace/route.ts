import { traceAnswer } from '@/lib/api/answers/inspection';
import { allow, resource } from '@/lib/api/resource';
import { traceQuery } from '@/lib/api/trace-schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { requestTrace } from '@/lib/store/traces';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(
    mayReadNetworks,
    {
      id: 'trace',
      summary: 'Follow a packet between two hosts, or one of a statement',
      query: traceQuery,
      answers: { 200: traceAnswer },
    },
    ({ ids, query }) => requestTrace(ids.networkId, ids.compilationId, query),
  ),
});
