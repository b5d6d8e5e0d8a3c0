import { allow, resource } from '@/lib/api/resource';
import { statementQuery } from '@/lib/api/schemas';
import { mayReadDelegation } from '@/lib/auth/delegations';
import { viewOwnStatement } from '@/lib/store/delegation-counters';

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allow(mayReadDelegation, ({ ids, query }) => {
    const { name, src, dst } = query(statementQuery);
    return viewOwnStatement(ids.delegationId, name, src && dst ? { src, dst } : undefined);
  }),
});
