import { allow, resource } from '@/lib/api/resource';
import { traceQuery } from '@/lib/api/trace-schemas';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { requestTrace } from '@/lib/store/traces';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadNetworks, ({ ids, query }) =>
    requestTrace(ids.networkId, ids.compilationId, query(traceQuery)),
  ),
});
